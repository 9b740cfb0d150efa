import type { Miss } from '../probe/match.ts'
import { typeOf } from './type-of.ts'

/** A compiled pattern. When it fails, it adds one reason to `misses`, so a trace needs no second run. */
export type Check = (value: unknown, misses?: Miss[]) => boolean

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
  let expected = describe(pattern)
  const miss: Check = (actual, misses) => {
    misses?.push({ path, expected, actual })
    return false
  }
  if (pattern === rest) throw new Error('storelens: rest can only end an array pattern.')

  if (type === 'function') {
    expected = (pattern as Test).expected ?? 'the predicate to pass'
    return (value, misses) => !!(pattern as Test)(value) || miss(value, misses)
  }
  if (type === 'regexp') {
    // `search` ignores `lastIndex`, which makes `test` alternate on a global expression.
    return (value, misses) =>
      (typeof value === 'string' && value.search(pattern as RegExp) >= 0) || miss(value, misses)
  }
  if (type === 'date') {
    return (value, misses) =>
      (typeOf(value) === type && +(value as Date) === +(pattern as Date)) || miss(value, misses)
  }
  if (type === 'array') {
    const elements = [...(pattern as unknown[])]
    const open = elements.at(-1) === rest && elements.pop()
    const { length } = elements
    const check = compileFields(elements, [...elements.keys()], path, miss)
    if (open) expected = `an array of ${length} or more`
    return (value, misses) =>
      Array.isArray(value) && (open ? value.length >= length : value.length === length)
        ? check(value, misses)
        : miss(value, misses)
  }
  if (type === 'object' && isPlain(pattern as object)) {
    return compileFields(pattern as object, Reflect.ownKeys(pattern as object), path, miss)
  }
  // Only NaN differs from itself.
  if (pattern !== pattern) return (value, misses) => value !== value || miss(value, misses)
  return (value, misses) => value === pattern || miss(value, misses)
}

function compileFields(pattern: object, keys: PropertyKey[], path: PropertyKey[], miss: Check): Check {
  const fields = keys.map((key) => {
    const wanted = (pattern as Fields)[key]
    const isLiteral = Object(wanted) !== wanted && wanted === wanted
    return { key, wanted, isLiteral, check: compile(wanted, [...path, key]) }
  })
  return (value, misses) => {
    if (typeof value !== 'object' || value === null) return miss(value, misses)
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index]!
      const actual = (value as Fields)[field.key]
      // Most fields are literals, and comparing them here saves a call.
      if (field.isLiteral && !misses ? actual !== field.wanted : !field.check(actual, misses)) return false
    }
    return true
  }
}
