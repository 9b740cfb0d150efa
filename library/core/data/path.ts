import { MAP, childOf, kindOf, type Container } from './container.ts'

/** A path as keys: numbers for array indexes, and any value for the key of a Map or the member of a Set. */
export type Keys = readonly unknown[]

const SEGMENT = /(?:^|(?!^)\.)([^.[\]\s](?:[^.[\]]*[^.[\]\s])?)|\[(?:(\d+)|("(?:[^"\\]|\\.)*"))\]/y

/** One spelling for `'0'` and `0`, which name the same property. */
export function normalKey(key: unknown): unknown {
  if (typeof key !== 'string') return key
  const index = +key
  return index >>> 0 === index && `${index}` === key ? index : key
}

/** Reads `'items[0].qty'`, `'items.0.qty'` or `'byName["a.b"]'` into keys. */
export function parsePath(path: string | Keys): Keys {
  if (Array.isArray(path)) return path
  if (typeof path !== 'string' || !path) throw malformed(path)
  const keys: unknown[] = []
  for (SEGMENT.lastIndex = 0; SEGMENT.lastIndex < path.length;) {
    const match = SEGMENT.exec(path)
    if (!match) throw malformed(path)
    keys.push(match[3] ? JSON.parse(match[3]) : normalKey(match[1] ?? match[2]))
  }
  return keys
}

const malformed = (path: unknown): Error =>
  new Error(
    `storelens: malformed path "${String(path)}". Write it as "items[0].qty" or as ['items', 0, 'qty'].`,
  )

/** Spells keys as `items[0].qty`. The empty path, which is the whole state, is `''`. */
export function formatPath(keys: Keys): string {
  let text = ''
  for (const key of keys) {
    if (typeof key !== 'string') text += `[${Object(key) === key ? 'object' : String(key)}]`
    else if (/^[^.[\]\s"]+$/.test(key) && normalKey(key) === key) text += text ? `.${key}` : key
    else text += `[${JSON.stringify(key)}]`
  }
  return text
}

/** A path string cannot tell the Map key `7` from `'7'`, so it means the one that the Map has. */
export function keyIn(container: unknown, key: unknown): unknown {
  if (typeof key !== 'number' || kindOf(container) !== MAP) return key
  const map = container as Map<unknown, unknown>
  return !map.has(key) && map.has(`${key}`) ? `${key}` : key
}

/** The value at a path, or `undefined`. Only own properties are followed, so no path reaches a prototype. */
export function readPath(value: unknown, keys: Keys): unknown {
  for (const key of keys) {
    if (typeof value !== 'object' || !value) return undefined
    value = childOf(value as Container, keyIn(value, key))
  }
  return value
}

export const sameKey = (a: unknown, b: unknown): boolean => Object.is(normalKey(a), normalKey(b))

/** Whether `path` is at or below `prefix`. */
export const startsWith = (path: Keys, prefix: Keys): boolean =>
  prefix.length <= path.length && prefix.every((key, depth) => sameKey(key, path[depth]))

/** Whether one path is at or below the other. */
export const overlap = (a: Keys, b: Keys): boolean => startsWith(a, b) || startsWith(b, a)
