import { describe, type Child } from './describe.ts'
import { isObject } from './read.ts'

/** `token`, `expiresAt`, `first_name`, `_id`. */
const FIELD_NAME = /^[_$]{0,2}[a-z]+(?:[A-Z][a-z]*|_[a-z]+){0,4}$/

export const looksLikeField = (key: unknown): key is string => typeof key === 'string' && FIELD_NAME.test(key)

/** The keys of a plain object, as one text. Any other value has none. */
function shapeOf(value: unknown): string {
  const found = isObject(value) && describe(value)
  if (!found || found.type !== 'object' || !('size' in found)) return ''
  return found
    .children(0, 20)
    .map(([key]) => String(key))
    .join()
}

/**
 * Whether all keys of an object are data, as a Map's are, and those of an object of like records. Hiding the names of
 * a record's fields too would blank out each `id` and `name` in the app.
 */
export function isDictionary(type: string, children: readonly Child[]): boolean {
  if (type === 'map') return true
  const shape = children.length > 1 && shapeOf(children[0]![1])
  return !!shape && children.slice(1, 10).every(([, child]) => shapeOf(child) === shape)
}
