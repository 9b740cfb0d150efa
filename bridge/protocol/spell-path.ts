import { formatPath, parsePath } from './path.ts'
import type { Input } from './topics.ts'

export type Keys = Input<'set'>['path']

export const spellPath = (keys: Keys): string => formatPath(keys)

/** The keys of a path that the page has spelt, or `undefined` where a key has no spelling, as an object has none. */
export function keysOf(path: string): Keys | undefined {
  try {
    return path ? (parsePath(path) as Keys) : []
  } catch {
    return undefined
  }
}

export const isBelow = (path: string, above: string): boolean =>
  path.length > above.length && path.startsWith(above) && (!above || '.['.includes(path[above.length]!))

/** Whether a write to one path concerns the other. */
export const pathsMeet = (a: string, b: string): boolean => a === b || isBelow(a, b) || isBelow(b, a)
