// Ways to read an app's object that run none of its getters.

/** Stands in for the value of a property that has a getter. */
export const GETTER = Symbol('getter')
const DATA = Symbol.for('storelens.data')
const NO_KEY = Symbol()

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

export function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)
  return descriptor?.get ? GETTER : descriptor?.value
}

/** A promise is asked for nothing but its prototype. Next.js wraps `params` in a Proxy that logs an error at any look. */
export function isPromise(value: unknown): boolean {
  try {
    return value instanceof Promise
  } catch {
    return false
  }
}

function dataBehind(value: unknown, read: (object: object, key: symbol) => unknown): unknown {
  if (!isObject(value) || isPromise(value)) return value
  try {
    const data = read(value, DATA)
    // Somebody else's Proxy may answer to any key.
    return isObject(data) && read(value, NO_KEY) === undefined ? data : value
  } catch {
    return value
  }
}

/** The data behind one of the library's proxies, which would note a read. It runs no other Proxy's `get` trap. */
export const unwrap = (value: unknown): unknown => dataBehind(value, ownValue)

/** The same for a render's inputs, where reading a view would widen its subscription. The first release's answer only to `get`. */
export const untracked = (value: unknown): unknown => dataBehind(value, Reflect.get)
