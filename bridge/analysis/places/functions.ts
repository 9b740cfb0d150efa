// What the source says of a function that is known only by where it starts in a script, as in a profile.
import type { Located, Locator } from './locator.ts'
import type { Definition } from './outline.ts'
import type { Place } from './types.ts'

export interface KnownFunction extends Located {
  /** Its own name in the source. */
  name: string | undefined
  /** The name of the outermost component or hook around it. */
  within: string | undefined
  definition: Definition | undefined
}

/** A minifier may leave this much of a function's start with no mapping. */
const UNMAPPED_START = 40

export async function describeFunction(start: Place, locator: Locator): Promise<KnownFunction> {
  let found = await locator.frame(start)
  const lookup = found.source && (await found.script?.lookUp(start))
  if (lookup && lookup.note === undefined) {
    const [first] = await lookup.map.within(start, { ...start, column: start.column + UNMAPPED_START }, 1)
    if (first) found = { ...found, ...locator.inSource(first.source, first.original) }
  }
  const { source } = found
  const at = source?.text?.offsetOf(found.place) ?? -1
  const around = source?.outline?.definitions.filter((one) => one.start <= at && at < one.end) ?? []
  const definition = around.at(-1)
  return {
    ...found,
    place: definition ? source!.place(source!.text!.positionOf(definition.at)) : found.place,
    name: definition?.name,
    within: around.find(({ name = '' }) => /^(use)?[A-Z]/.test(name))?.name,
    definition,
  }
}

/** Where a function calls another by one of these names, if it does so in one place only. */
export function findCall({ source, definition }: KnownFunction, names: readonly string[]): Place | undefined {
  if (!source?.text || !definition) return
  const { at, end } = definition
  // Blanked, so that the offsets stay.
  const body = source.text.content
    .slice(at, end)
    .replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/g, (comment) => ' '.repeat(comment.length))
  for (const name of names.filter((one) => /^[\w$]+$/.test(one))) {
    const word = `(?<![\\w$]|function\\s+)${name.replaceAll('$', '\\$')}`
    // Called, or handed to a built-in function such as `sort`.
    const [call, another] = body.matchAll(new RegExp(`${word}(?=\\s*(<[^()]*>)?\\()|(?<=\\()${word}\\)`, 'g'))
    if (call && !another) return source.place(source.text.positionOf(at + call.index))
  }
}
