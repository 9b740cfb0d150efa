import { diff, isContainer, type Patch } from '../../../library/probe/data.ts'
import { GETTER, ownValue } from '../../react/own-values.ts'
import { isObject } from '../../values/describe.ts'
import { fieldsOf } from '../fields.ts'

/** As deep as `diff` goes. */
const DEEPEST = 200
const stripped = new WeakMap<object, unknown>()

/** The same value if it has no getter at any depth, and otherwise a copy without them. Each object is looked at once. */
function withoutGetters(value: unknown, depth = 0): unknown {
  if (!isObject(value)) return value
  const known = stripped.get(value)
  if (known) return known
  stripped.set(value, value)
  if (depth > DEEPEST || !isContainer(value) || value instanceof Set) return value
  let changed = false
  const strip = (child: unknown): unknown => {
    const result = withoutGetters(child, depth + 1)
    changed ||= !Object.is(result, child)
    return result
  }
  let copy: unknown
  if (Array.isArray(value)) {
    copy = Array.from({ length: value.length }, (_, index) => {
      const element = ownValue(value, index)
      changed ||= element === GETTER
      return element === GETTER ? undefined : strip(element)
    })
  } else if (value instanceof Map) copy = new Map([...value].map(([key, child]) => [key, strip(child)]))
  else {
    const entries = Object.entries(fieldsOf(value))
    changed = entries.length < Object.keys(value).length
    copy = Object.fromEntries(entries.map(([key, child]) => [key, strip(child)]))
  }
  if (changed) stripped.set(value, copy)
  return changed ? copy : value
}

/** The diff of another library's states, which may have getters. They are neither run nor compared. */
export const safeDiff = (previous: unknown, next: unknown): Patch[] =>
  Object.is(previous, next) ? [] : diff(withoutGetters(previous), withoutGetters(next))
