import {
  MAP,
  OBJECT,
  childOf,
  copyOf,
  hasKey,
  keysOf,
  kindOf,
  putChild,
  type Container,
} from '../core/data/container.ts'
import { formatPath, type Keys } from '../core/data/path.ts'

/** The keys of `defaults` to look for in `value`. Arrays and Sets are data as a whole, and have no defaults inside. */
function defaultKeys(defaults: unknown, value: unknown, path: Keys): unknown[] {
  const kind = kindOf(defaults)
  // The bound on depth ends the walk of a cycle.
  if (defaults === value || (kind !== OBJECT && kind !== MAP) || kind !== kindOf(value) || path.length > 100)
    return []
  return keysOf(defaults as Container).filter((key) => Object(key) !== key)
}

/** The paths that `defaults` has and `value` lacks. */
export const deletedPaths = (defaults: unknown, value: unknown, path: Keys = []): Keys[] =>
  defaultKeys(defaults, value, path).flatMap((key) =>
    hasKey(value as Container, key)
      ? deletedPaths(childOf(defaults as Container, key), childOf(value as Container, key), [...path, key])
      : [[...path, key]],
  )

/** `stored` with the keys that the app has gained since, at any depth, but not those that were deleted. */
export function withDefaults(defaults: object, stored: object, deleted: readonly Keys[]): object {
  const gone = new Set(deleted.map(formatPath))
  function fill(fallback: unknown, value: unknown, path: Keys): unknown {
    const keys = defaultKeys(fallback, value, path)
    if (!keys.length) return value
    const filled = copyOf(value as Container)
    for (const key of keys) {
      const child = childOf(fallback as Container, key)
      if (hasKey(filled, key)) putChild(filled, key, fill(child, childOf(filled, key), [...path, key]))
      else if (!gone.has(formatPath([...path, key]))) putChild(filled, key, child)
    }
    return filled
  }
  return fill(defaults, stored, []) as object
}
