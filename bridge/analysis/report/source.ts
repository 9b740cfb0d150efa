// Questions to what the source says of a function.
import type { Body, Place, SourceCall, SourceElement } from '../../protocol/source.ts'
import type { Row } from '../../protocol/topics.ts'

/** As much of a component as these questions need. */
interface Written {
  readonly name: string
  readonly source: Place | null
  readonly library: string | null
  readonly body?: Body
}

type Position = Pick<Place, 'line' | 'column'>

export const isSamePlace = (a: Place | null | undefined, b: Place | null | undefined): boolean =>
  !!a && !!b && a.file === b.file && a.line === b.line && a.column === b.column

export const spellPlace = (at: Place | null | undefined): string =>
  at ? `${at.file}:${at.line}:${at.column}` : ''

/** Another position in the same file. */
export const placeBeside = ({ file }: Place, { line, column }: Position): Place => ({ file, line, column })

export const callAt = (body: Body | undefined, at: Position | null | undefined): SourceCall | undefined =>
  body?.calls.find(({ line, column }) => line === at?.line && column === at.column)

/** A hook call as one component's own. Where a minifier has inlined a hook, the stack has no frame for that call. */
export function ownCallOf(row: Row<'places'>, { body, source, library }: Omit<Written, 'name'>) {
  const hook = row.hook!
  // A MobX observer's hooks are all the library's.
  if (library || !source || (!hook.inlined && !row.library)) return row
  const calls = body?.calls.filter(({ name }) => name.split('.').at(-1) === hook.inlined)
  const at = calls?.length === 1 ? placeBeside(source, calls[0]!) : undefined
  const via = at
    ? { hook: hook.inlined!, at, owner: source }
    : row.library
      ? { hook: '', at: source }
      : hook.via
  if (!row.library) return { ...row, hook: { ...hook, via } }
  return { ...row, place: via.at, library: null, hook: { ...hook, name: via.hook, via } }
}

/** These variables, and all that are worked out from them. */
export function dependentsOf(body: Body | undefined, names: readonly string[]): Set<string> {
  const found = new Set(names)
  for (const name of found)
    for (const variable of body?.variables ?? []) if (variable.uses.includes(name)) found.add(variable.name)
  return found
}

/** These variables, and all that they are worked out from. */
export function ingredientsOf(body: Body | undefined, names: readonly string[]): Set<string> {
  const found = new Set(names)
  for (const name of found) {
    for (const variable of body?.variables ?? [])
      if (variable.name === name) for (const used of variable.uses) found.add(used)
  }
  return found
}

export const usesAny = ({ uses }: { uses: readonly string[] }, names: ReadonlySet<string>): boolean =>
  uses.some((name) => names.has(name))

export const elementsNamed = (writer: Written | undefined, child: Written | undefined): SourceElement[] =>
  writer?.body?.elements.filter(({ tag }) => tag.split('.').at(-1) === child?.name) ?? []

interface ElementClues {
  /** Props that it was given. */
  props?: readonly string[]
  /** Where a development build says that it is. */
  at?: Place | null
  keyed?: boolean
}

/** The JSX that a component wrote for another, if the source leaves only one choice. */
export function elementFor(
  writer: Written | undefined,
  child: Written | undefined,
  { props = [], at, keyed }: ElementClues,
): SourceElement | undefined {
  const hasProp = (element: SourceElement, wanted: string): boolean =>
    wanted === 'children' || element.props.some(({ name }) => name === wanted)
  const all = writer?.body?.elements ?? []
  const named = elementsNamed(writer, child)
  const given = all.filter(({ line, column }) => line === at?.line && column === at.column)
  // A memo or a wrapper may go by another name than the component in it.
  let found = named.length ? named : given.length || !props.some((name) => name !== 'children') ? given : all
  const tests: ((element: SourceElement) => boolean)[] = [
    ({ line }) => line === at?.line,
    ({ column }) => column === at?.column,
    (element) => /^[A-Z]/.test(element.tag) && props.every((name) => hasProp(element, name)),
    (element) => props.every((name) => element.props.some((prop) => prop.name === name && prop.fresh)),
    (element) => hasProp(element, 'key') === keyed,
  ]
  const isGuess = found === all
  for (const test of isGuess ? tests.slice(2) : tests) {
    const passed = found.filter(test)
    if (passed.length || (isGuess && test === tests[2])) found = passed
  }
  return found.length === 1 ? found[0] : undefined
}
