import type { FindingRow } from '../../protocol/renders.ts'
import type { Fiber } from '../react/fiber.ts'
import type { Input } from './explanation.ts'
import { GETTER, isObject, isPlain, isPromise, isReactElement, ownValue, unwrap } from '../values/read.ts'

/** Fields of one object that are looked at. */
const FIELDS = 30
/** Instances of one component, in one commit, whose props are looked at. The others are taken to be like them. */
const INSTANCES = 20

/** An app's own context seldom has this many functions. */
const METHODS = 20

const fieldsOf = (value: object): unknown[] =>
  Array.isArray(value)
    ? [ownValue(value, 0)]
    : Object.keys(value)
        .slice(0, FIELDS)
        .map((key) => ownValue(value, key))

/** A ref, an instance, or an object with methods or getters, as against data. `rebuilt` asks only about what it holds. */
function looksMutable(given: unknown, rebuilt = false): boolean {
  const value = unwrap(given)
  if (typeof value !== 'object' || !value) return false
  const isList = Array.isArray(value)
  if (!isList && !isPlain(value))
    return !(rebuilt || value instanceof Date || value instanceof Map || value instanceof Set)
  if (isReactElement(value)) return false
  const fields = fieldsOf(value)
  if (rebuilt || isList) return fields.some((field) => !Array.isArray(field) && looksMutable(field))
  return (
    fields.some((field) => typeof field === 'function' || field === GETTER) ||
    (fields.length === 1 && Object.hasOwn(value, 'current'))
  )
}

/** A table or a form of a library's, which keeps its state inside itself. */
function isController(value: unknown): boolean {
  if (!isObject(value) || isPromise(value) || !isPlain(value)) return false
  const keys = Object.keys(value)
  return (
    keys.length >= METHODS &&
    keys.filter((key) => typeof ownValue(value, key) === 'function').length >= METHODS
  )
}

/** A prop or a context whose content can change while its identity stays. */
export type Doubt = Pick<FindingRow, 'doubt' | 'doubtsContext'>

/** Finds those for one commit. */
export class MutableInputs {
  private readonly byType = new Map<unknown, { looked: number; doubt: Doubt | undefined }>()
  private readonly controllers = new Map<unknown, boolean>()

  private holdsController(given: unknown): boolean {
    const value = unwrap(given)
    if (!isObject(value) || isPromise(value) || !isPlain(value)) return false
    if (!this.controllers.has(value))
      this.controllers.set(value, [value, ...fieldsOf(value)].some(isController))
    return this.controllers.get(value)!
  }

  private find(fiber: Fiber, inputs: readonly Input[]): Doubt | undefined {
    const props = fiber.memoizedProps as Record<string, unknown>
    const before = fiber.alternate!.memoizedProps as Record<string, unknown>
    try {
      for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
        if (this.holdsController(read.memoizedValue))
          return { doubt: read.context.displayName ?? 'a context', doubtsContext: true }
      }
      for (const name in props) {
        if (name !== 'ref' && looksMutable(props[name], props[name] !== before[name])) return { doubt: name }
      }
      const context = inputs.find(({ kind, after }) => kind === 'context' && looksMutable(after, true))
      return context && { doubt: context.name, doubtsContext: true }
    } catch {
      // A revoked Proxy holds nothing that a component could read.
    }
  }

  of(fiber: Fiber, inputs: readonly Input[]): Doubt | undefined {
    let known = this.byType.get(fiber.type)
    if (!known) this.byType.set(fiber.type, (known = { looked: 0, doubt: undefined }))
    if (known.looked++ >= INSTANCES) return known.doubt
    const doubt = this.find(fiber, inputs)
    known.doubt ??= doubt
    return doubt
  }
}
