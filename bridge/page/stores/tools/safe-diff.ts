import {
  childOf,
  diff,
  isContainer,
  kindOf,
  type Container,
  type Patch,
} from '../../../../library/probe/data.ts'
import { isObject } from '../../values/describe.ts'
import { fieldsOf } from '../fields.ts'

/** As deep as `diff` goes. */
const DEEPEST = 200
const stripped = new WeakMap<object, unknown>()

/** Unlike a descriptor, its answer allocates nothing, which counts in a long list. */
const lookUpGetter = Reflect.get(Object.prototype, '__lookupGetter__') as (key: PropertyKey) => unknown

/**
 * The same value if it has no getter at any depth, and otherwise a copy without them. Each object is looked at once.
 * `earlier` is a result for an earlier version, whose parts need no second look.
 */
function withoutGetters(value: unknown, earlier?: unknown, depth = 0): unknown {
  if (!isObject(value) || value === earlier) return value
  const known = stripped.get(value)
  if (known) return known
  stripped.set(value, value)
  if (depth > DEEPEST || !isContainer(value) || value instanceof Set) return value
  const twin = kindOf(earlier) === kindOf(value) ? (earlier as Container) : undefined
  const result = Array.isArray(value)
    ? listWithoutGetters(value, twin as unknown[] | undefined, depth + 1)
    : entriesWithoutGetters(value, twin, depth + 1)
  stripped.set(value, result)
  return result
}

function listWithoutGetters(list: unknown[], earlier: unknown[] = [], depth: number): unknown[] {
  let copy: unknown[] | undefined
  for (let index = 0; index < list.length; index++) {
    const hasGetter = !!lookUpGetter.call(list, index)
    const element = hasGetter ? undefined : list[index]
    const result = element === earlier[index] ? element : withoutGetters(element, earlier[index], depth)
    if (hasGetter || !Object.is(result, element)) copy ??= Array.from({ length: index }, (_, at) => list[at])
    copy?.push(result)
  }
  return copy ?? list
}

function entriesWithoutGetters(container: Container, earlier: Container | undefined, depth: number): unknown {
  const isMap = container instanceof Map
  const entries: [unknown, unknown][] = isMap ? [...container] : Object.entries(fieldsOf(container))
  let changed = !isMap && entries.length < Object.keys(container).length
  for (const entry of entries) {
    const [key, child] = entry
    entry[1] = withoutGetters(child, earlier && childOf(earlier, key), depth)
    changed ||= !Object.is(entry[1], child)
  }
  if (!changed) return container
  return isMap ? new Map(entries) : Object.fromEntries(entries)
}

/** The diff of another library's states, which may have getters. They are neither run nor compared. */
export function safeDiff(previous: unknown, next: unknown): Patch[] {
  if (Object.is(previous, next)) return []
  const before = withoutGetters(previous)
  return diff(before, withoutGetters(next, before))
}
