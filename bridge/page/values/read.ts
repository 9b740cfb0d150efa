// The one way to read an app's object. It runs no getter, and no `get` trap of a Proxy: TanStack Query, for one, takes
// any key that is read from a result for a key that the component shows.
import { isContainer, type Keys } from '../../../library/probe/data.ts'

export type Fields = Record<string, unknown>

/** Stands in for the value of a property that has a getter. */
export const GETTER = Symbol('getter')
const DATA = Symbol.for('storelens.data')

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

/** An own property, or `GETTER`. It throws for a revoked Proxy, and for another origin's window. */
export function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)
  return descriptor?.get ? GETTER : descriptor?.value
}

/** The same for a value of any kind, with `undefined` for all that cannot be read. */
export function fieldOf(value: unknown, key: PropertyKey): unknown {
  if (typeof value !== 'function' && (!isObject(value) || isPromise(value))) return undefined
  try {
    return Object.getOwnPropertyDescriptor(value, key)?.value
  } catch {
    return undefined
  }
}

/** A copy without the getters. */
export const fieldsOf = (object: object): Fields =>
  Object.fromEntries(
    Object.keys(object)
      .map((key) => [key, ownValue(object, key)])
      .filter(([, value]) => value !== GETTER),
  )

export const lengthOf = (list: readonly unknown[]): number => ownValue(list, 'length') as number

/** Through the built-in method, since a subclass may have its own. A Set gives each member twice. */
export const entriesOf = (collection: object): Iterable<[unknown, unknown]> =>
  (collection instanceof Map ? Map : Set).prototype.entries.call(collection)

export const sizeOf = (collection: object): number =>
  Reflect.get((collection instanceof Map ? Map : Set).prototype, 'size', collection)

/** A field, an element, a Map's value or a Set's member. It never throws. */
export function childOf(parent: unknown, key: unknown): unknown {
  if (!isObject(parent) || isPromise(parent)) return undefined
  try {
    if (parent instanceof Map) return Map.prototype.get.call(parent, key)
    if (parent instanceof Set) return Set.prototype.has.call(parent, key) ? key : undefined
    // A Map's key may be an object, whose `toString` would run if it were looked up here.
    return Object(key) === key ? undefined : ownValue(parent, key as PropertyKey)
  } catch {
    return undefined
  }
}

export const valueAt = (root: unknown, path: Keys): unknown => path.reduce(childOf, root)

/** A promise is asked for nothing but its prototype. Next.js wraps `params` in a Proxy that logs an error at any look. */
export function isPromise(value: unknown): boolean {
  try {
    return value instanceof Promise
  } catch {
    return false
  }
}

/** An object that no class has made. A React element is one. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

/** The same for a value of any kind, and without React's elements. */
export const isRecord = (value: unknown): value is Fields =>
  isContainer(value) && !Array.isArray(value) && isPlain(value)

export interface ReactElement {
  $$typeof: symbol
  type: unknown
  key: unknown
  props: object
}

export const isReactElement = (value: object): value is ReactElement =>
  !isPromise(value) && Object.hasOwn(value, 'props') && typeof ownValue(value, '$$typeof') === 'symbol'

/** The data behind one of the library's proxies, which would note a read and so widen a subscription. */
export function unwrap(value: unknown): unknown {
  if (!isObject(value) || isPromise(value)) return value
  try {
    const found = Object.getOwnPropertyDescriptor(value, DATA)
    // Somebody else's Proxy may answer to any key, but hardly with a hidden constant.
    return found && !found.enumerable && !found.writable && isObject(found.value) ? found.value : value
  } catch {
    return value
  }
}
