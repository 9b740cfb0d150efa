// Reading an app's objects without running its getters.
import { isCollection, kindOf, isContainer, shallowEqual } from '../../../library/probe/data.ts'

export type Fields = Record<string, unknown>

export const isPlain = (value: unknown): value is Fields =>
  isContainer(value) && !Array.isArray(value) && !isCollection(value)

export const fieldOf = (object: unknown, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(Object(object), key)?.value

const isGetter = (object: object, key: string): boolean => !!Object.getOwnPropertyDescriptor(object, key)?.get

/** A copy without the getters. */
export const fieldsOf = (object: object): Fields =>
  Object.fromEntries(
    Object.keys(object).flatMap((key) => (isGetter(object, key) ? [] : [[key, fieldOf(object, key)]])),
  )

/** Equal one level deep. A getter counts as equal to anything. */
export function sameFields(a: unknown, b: unknown): boolean {
  if (a === b || !isPlain(a) || kindOf(a) !== kindOf(b)) return shallowEqual(a, b)
  const keys = Object.keys(a)
  return (
    shallowEqual(keys, Object.keys(b as Fields)) &&
    keys.every(
      (key) => Object.is(fieldOf(a, key), fieldOf(b, key)) || isGetter(a, key) || isGetter(b as Fields, key),
    )
  )
}
