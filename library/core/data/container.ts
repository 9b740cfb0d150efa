/** What state is made of. Any other value, a class instance for one, is held as it is. */
export type Container = Record<PropertyKey, unknown> | unknown[] | Map<unknown, unknown> | Set<unknown>

export const OBJECT = 1
export const ARRAY = 2
export const MAP = 3
export const SET = 4

/** The kind of container that a value is, or 0. */
export function kindOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0
  try {
    if (Array.isArray(value)) return ARRAY
    const prototype: unknown = Object.getPrototypeOf(value)
    if (prototype === Map.prototype) return MAP
    if (prototype === Set.prototype) return SET
    // The last test admits plain objects of another realm, such as a frame or Jest's sandbox.
    const isPlain = prototype === Object.prototype || !prototype || isObjectPrototype(prototype)
    // React elements are plain objects, but React writes to them and compares them by identity.
    return isPlain && !Object.hasOwn(value, '$$typeof') ? OBJECT : 0
  } catch {
    // A revoked proxy, or another origin's window.
    return 0
  }
}

const isObjectPrototype = (prototype: unknown): boolean =>
  !Object.getPrototypeOf(prototype) && Object.hasOwn(prototype as object, 'isPrototypeOf')

/** `instanceof` throws on a revoked proxy. */
export function isInstance<Type>(value: unknown, type: new (...args: never) => Type): value is Type {
  try {
    return value instanceof type
  } catch {
    return false
  }
}

export const isContainer = (value: unknown): value is Container => kindOf(value) > 0

export const isCollection = (value: unknown): value is Map<unknown, unknown> | Set<unknown> =>
  value instanceof Map || value instanceof Set

export const hasKey = (container: Container, key: unknown): boolean =>
  isCollection(container) ? container.has(key) : Object.hasOwn(container, key as PropertyKey)

/** An own child. In a Set, each member is its own key. */
export function childOf(container: Container, key: unknown): unknown {
  if (typeof key === 'number' && Array.isArray(container)) return container[key]
  if (isCollection(container))
    return container instanceof Map ? container.get(key) : container.has(key) ? key : undefined
  return Object.hasOwn(container, key as PropertyKey)
    ? (container as Record<PropertyKey, unknown>)[key as PropertyKey]
    : undefined
}

export const keysOf = (container: Container): unknown[] =>
  isCollection(container) || Array.isArray(container) ? [...container.keys()] : Object.keys(container)

export const valuesOf = (container: Container): Iterable<unknown> =>
  Array.isArray(container)
    ? container
    : isCollection(container)
      ? container.values()
      : Object.values(container)

/** Writes in place, so it is only for a container that nobody else holds yet. */
export function putChild(container: Container, key: unknown, value: unknown): void {
  if (container instanceof Map) container.set(key, value)
  else if (container instanceof Set) container.add(value)
  // Assigning this key would replace the prototype.
  else if (key === '__proto__') {
    Object.defineProperty(container, key, { value, writable: true, enumerable: true, configurable: true })
  } else (container as Record<PropertyKey, unknown>)[key as PropertyKey] = value
}

export function removeChild(container: Container, key: unknown): void {
  if (isCollection(container)) container.delete(key)
  else delete (container as Record<PropertyKey, unknown>)[key as PropertyKey]
}

export function copyOf(container: Container): Container {
  if (Array.isArray(container)) return container.slice()
  if (container instanceof Map) return new Map(container)
  if (container instanceof Set) return new Set(container)
  return Object.getPrototypeOf(container) ? { ...container } : Object.assign(Object.create(null), container)
}

export function emptyLike(container: Container): Container {
  if (Array.isArray(container)) return []
  if (container instanceof Map) return new Map()
  if (container instanceof Set) return new Set()
  return Object.getPrototypeOf(container) ? {} : Object.create(null)
}

/** Fills an empty container with the entries of another, each key and each child passed through `swap`. */
export function fill(target: Container, source: Container, swap: (child: unknown) => unknown): Container {
  if (Array.isArray(source)) for (const child of source) (target as unknown[]).push(swap(child))
  else if (isCollection(source)) source.forEach((child, key) => putChild(target, swap(key), swap(child)))
  else {
    for (const key of Object.keys(source)) putChild(target, key, swap(source[key]))
    for (const symbol of Object.getOwnPropertySymbols(source)) putChild(target, symbol, source[symbol])
  }
  return target
}

/** `Array.prototype.splice` without its limit on the number of arguments. */
export function spliceInPlace(
  array: unknown[],
  index: number,
  count: number,
  added: readonly unknown[],
): void {
  if (added.length < 1000) array.splice(index, count, ...added)
  else {
    const tail = array.splice(index).slice(count)
    for (const part of [added, tail]) for (const value of part) array.push(value)
  }
}

export const sameOrder = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.findIndex((value, index) => !Object.is(value, b[index])) < 0

/** The default equality: plain objects, arrays, Maps and Sets one level deep, all else by identity. */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  const kind = kindOf(a)
  if (!kind || kind !== kindOf(b)) return false
  const [left, right] = [a as Container, b as Container]
  // Order counts: a list that is drawn from a Map or from an object's entries shows it.
  const list = (container: Container): unknown[] =>
    Array.isArray(container) ? container : [...valuesOf(container)]
  return (kind === ARRAY || sameOrder(keysOf(left), keysOf(right))) && sameOrder(list(left), list(right))
}
