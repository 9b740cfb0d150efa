// Says whose work a sample is: a component's, an effect's or neither's.
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import { isTooling } from '../places/files.ts'
import type { Locator } from '../places/locator.ts'
import type { Place } from '../places/types.ts'
import type { SampledCall } from './samples.ts'
import { keyOf } from './slow-line.ts'

export interface Owner {
  /** The call of the component or the effect. */
  readonly root: SampledCall
  /** Of a render: the components that have this function. One factory may have made several. */
  readonly components?: ReadonlySet<number>
}

/** The text of a component in its script, by offsets. */
interface ComponentCode {
  readonly components: Set<number>
  readonly start: number
  readonly end: number
  /** Where a function's parameters begin. A class has none. */
  readonly parameters: number | undefined
}

const BEFORE_PARAMETERS = /^function\s*[\w$]*\s*|^[\w$]+\s*(?=\()|^/
const BEFORE_EFFECT = /\buse(Layout|Insertion)?Effect\)?\(\s*(function\s*[\w$]*\s*)?$/
/** The agent wraps each effect for one run. Minified, the wrapper goes by the field that it is put in. */
const EFFECT_WRAPPER = /^storelensEffect$|\bcreate$/
const NEARBY = 100

const isInWrapper = (call: SampledCall | undefined): boolean =>
  !!call && isTooling(call.start.file) && (EFFECT_WRAPPER.test(call.name) || isInWrapper(call.caller))

export async function findOwners(tables: Tables, locator: Locator) {
  const textAt = async (place: Place) => (await locator.scripts.at(place.file, place)).text()
  /** By script, and then by where they start. */
  const codes = new Map<string, Map<number, ComponentCode>>()
  const scriptOf = new Map<number, string>()

  for (const { id, source } of rowsOf(tables, 'components')) {
    const { script } = findRow(rowsOf(tables, 'places'), source) ?? {}
    const { code } = findRow(rowsOf(tables, 'rawPlaces'), source) ?? {}
    const text = script && (await textAt(script))
    const start = script && text?.offsetOf(script)
    // A component that was placed by one of its elements has that element's position.
    if (!code || start === undefined || !text!.content.startsWith(code.start, start)) continue
    const head = text!.content.slice(start, start + NEARBY)
    const parameters = /^class\b/.test(head) ? undefined : start + BEFORE_PARAMETERS.exec(head)![0].length
    const inScript = codes.get(script!.file) ?? codes.set(script!.file, new Map()).get(script!.file)!
    if (!inScript.has(start))
      inScript.set(start, { components: new Set(), start, end: start + code.length, parameters })
    inScript.get(start)!.components.add(id)
    scriptOf.set(id, script!.file)
  }

  async function readRole({ name, start }: SampledCall): Promise<ReadonlySet<number> | 'effect' | undefined> {
    const script = await locator.scripts.at(start.file, start)
    const text = await script.text()
    const at = text?.offsetOf(start)
    if (at === undefined) return
    for (const code of codes.get(script.address)?.values() ?? []) {
      const isRender = code.parameters === undefined && name === 'render' && code.start < at && at < code.end
      if (isRender || at === code.parameters || at === code.start) return code.components
    }
    return BEFORE_EFFECT.test(text!.content.slice(Math.max(0, at - NEARBY), at)) ? 'effect' : undefined
  }

  const roles = new Map<string, Awaited<ReturnType<typeof readRole>>>()
  const owners = new Map<SampledCall, Owner | undefined>()

  /** A component that another one calls as a plain function is part of that one's work. */
  async function ownerOf(call: SampledCall): Promise<Owner | undefined> {
    if (owners.has(call)) return owners.get(call)
    const { caller, start } = call
    let owner = caller && (await ownerOf(caller))
    if (!owner?.components && !isTooling(start.file)) {
      const key = keyOf(start)
      if (!roles.has(key)) roles.set(key, await readRole(call))
      const role = roles.get(key)
      if (typeof role === 'object') owner = { root: call, components: role }
      else if (role || isInWrapper(caller)) owner ??= { root: call }
    }
    owners.set(call, owner)
    return owner
  }

  return { ownerOf, scriptOf }
}
