// What a value holds, so that one which is new but equal can be followed up through those that passed it on.
import { childOf, isObject, isPlain, isReactElement, lengthOf, ownValue, unwrap } from '../values/read.ts'

/** The objects and functions in a value: as the props of elements, which it only carries along, or as its own data. */
export type Contents = Map<unknown, 'carried' | 'data'>

/**
 * Lists at most `most` of them, breadth first. What `other` has in the same place is left out, since it may be a whole
 * theme, and is not why anything rendered. Without `withData`, only elements and lists of them are opened.
 */
export function contentsOf(whole: object, other: unknown, withData: boolean, most: number): Contents {
  const found: Contents = new Map([[whole, 'data']])
  const twins = [other]
  function add(held: unknown, twin: unknown, how: 'carried' | 'data'): void {
    if (held === twin || found.has(held)) return
    const { size } = found
    if (found.set(unwrap(held), how).size > size) twins.push(twin)
  }
  function addChild(parent: object, twin: unknown, key: PropertyKey, how: 'carried' | 'data'): void {
    const held = ownValue(parent, key)
    if (isObject(held) || typeof held === 'function') add(held, childOf(twin, key), how)
  }

  let opened = 0
  try {
    for (const [value, how] of found) {
      const twin = twins[opened++]
      if (found.size > most) break
      if (!isObject(value)) continue
      if (Array.isArray(value)) {
        const length = Math.min(lengthOf(value), most)
        for (let at = 0; at < length; at++) addChild(value, twin, at, how)
      } else if (!isPlain(value)) continue
      else if (isReactElement(value)) addChild(value, twin, 'props', 'carried')
      else if (withData || how === 'carried')
        for (const key of Object.keys(value)) addChild(value, twin, key, how)
    }
  } catch {
    // A Proxy may throw at any look.
  }
  return found
}
