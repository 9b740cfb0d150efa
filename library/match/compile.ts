import type { Miss } from '../probe/match.ts'
import { typeOf } from './type-of.ts'

/** A compiled pattern. It gives the place at which a value fails, or nothing when it matches. */
export type Check = (value: unknown) => Miss | undefined

/** A predicate. The built-in patterns are predicates that can say what they ask for. */
export type Test = ((value: unknown) => unknown) & { expected?: string }

type Fields = Record<PropertyKey, unknown>

/** Ends an array pattern and stands for any further elements: `['GET', rest]`. */
export const rest: unique symbol = /* @__PURE__ */ Symbol('rest')

/** A value in a few words. Strings are neither cut nor escaped, so that the devtools can find a secret in them. */
export function describe(value: unknown): string {
  const type = typeOf(value)
  if (type === 'string') return `"${value}"`
  if (type === 'bigint') return `${value}n`
  if (type === 'array') return `an array of ${(value as unknown[]).length}`
  if (type === 'function') return (value as Test).expected ?? 'a function'
  return type === 'object' ? 'an object' : String(value)
}

function isPlain(pattern: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(pattern)
  return !prototype || !Object.getPrototypeOf(prototype)
}

export function compile(pattern: unknown, path: PropertyKey[] = []): Check {
  const type = typeOf(pattern)
  const miss = { path, expected: describe(pattern) }
  if (pattern === rest) throw new Error('storelens: rest can only end an array pattern.')

  if (type === 'function') {
    miss.expected = (pattern as Test).expected ?? 'the predicate to pass'
    return (value) => ((pattern as Test)(value) ? undefined : miss)
  }
  if (type === 'regexp') {
    // `search` ignores `lastIndex`, which makes `test` alternate on a global expression.
    return (value) => (typeof value === 'string' && value.search(pattern as RegExp) >= 0 ? undefined : miss)
  }
  if (type === 'date') {
    return (value) => (typeOf(value) === type && +(value as Date) === +(pattern as Date) ? undefined : miss)
  }
  if (type === 'array') {
    const elements = [...(pattern as unknown[])]
    const open = elements.at(-1) === rest && elements.pop()
    const { length } = elements
    const check = compileFields(elements, [...elements.keys()], path)
    if (open) miss.expected = `an array of ${length} or more`
    return (value) =>
      Array.isArray(value) && (open ? value.length >= length : value.length === length) ? check(value) : miss
  }
  if (type === 'object' && isPlain(pattern as object)) {
    return compileFields(pattern as object, Reflect.ownKeys(pattern as object), path, miss)
  }
  // Only NaN differs from itself.
  if (pattern !== pattern) return (value) => (value !== value ? undefined : miss)
  return (value) => (value === pattern ? undefined : miss)
}

function compileFields(pattern: object, keys: PropertyKey[], path: PropertyKey[], notObject?: Miss): Check {
  const checks = keys.map((key) => compile((pattern as Fields)[key], [...path, key]))
  return (value) => {
    if (typeof value !== 'object' || !value) return notObject
    for (let index = 0; index < keys.length; index++) {
      const miss = checks[index]!((value as Fields)[keys[index]!])
      if (miss) return miss
    }
  }
}
