import type { Fiber } from '../react/fiber.ts'
import type { Input } from './explanation.ts'
import { GETTER, isPlain, isReactElement, ownValue, unwrap } from '../values/read.ts'

/** Fields of one object that are looked at. */
const FIELDS = 30
/** Instances of one component, in one commit, whose props are looked at. The others are taken to be like them. */
const INSTANCES = 20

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

function findMutable(fiber: Fiber, inputs: readonly Input[]): string | undefined {
  const props = fiber.memoizedProps as Record<string, unknown>
  const before = fiber.alternate!.memoizedProps as Record<string, unknown>
  try {
    for (const name in props) {
      if (name !== 'ref' && looksMutable(props[name], props[name] !== before[name])) return name
    }
    return inputs.find(({ kind, after }) => kind === 'context' && looksMutable(after, true))?.name
  } catch {
    // A revoked Proxy holds nothing that a component could read.
  }
}

/** Finds, for one commit, a prop or a context whose content can change while its identity stays. */
export class MutableInputs {
  private readonly byType = new Map<unknown, { looked: number; name: string | undefined }>()

  of(fiber: Fiber, inputs: readonly Input[]): string | undefined {
    let known = this.byType.get(fiber.type)
    if (!known) this.byType.set(fiber.type, (known = { looked: 0, name: undefined }))
    if (known.looked++ >= INSTANCES) return known.name
    const name = findMutable(fiber, inputs)
    known.name ??= name
    return name
  }
}
