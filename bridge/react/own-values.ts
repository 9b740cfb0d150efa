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

/** The data behind one of the library's proxies, which would note a read, and has not that data's identity. */
export function unwrap(value: unknown): unknown {
  if (!isObject(value) || isPromise(value)) return value
  try {
    // By its descriptor, so that no `get` trap runs.
    const data = ownValue(value, DATA)
    // Somebody else's Proxy may answer to any key.
    return isObject(data) && ownValue(value, NO_KEY) === undefined ? data : value
  } catch {
    return value
  }
}
