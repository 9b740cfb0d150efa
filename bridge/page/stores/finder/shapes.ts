// Ways to know a library's object or hook by its shape.
import { fieldOf, isObject } from '../../values/read.ts'

export const hasFunctions = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof fieldOf(value, name) === 'function')

/** Whether a value's class, or the one above it, has these methods. */
export function hasMethods(value: unknown, ...names: string[]): boolean {
  const prototype: unknown = isObject(value) && Object.getPrototypeOf(value)
  return (
    isObject(prototype) &&
    [prototype, Object.getPrototypeOf(prototype)].some((each) => hasFunctions(each, ...names))
  )
}

/** The dependencies of a `useMemo` or `useCallback`, from its hook's state. */
export const dependenciesOf = (memo: unknown): unknown[] => {
  const dependencies = Array.isArray(memo) && fieldOf(memo, 1)
  return Array.isArray(dependencies) ? dependencies : []
}
