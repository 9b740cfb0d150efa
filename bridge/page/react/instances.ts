import type { Fiber } from './fiber.ts'
import { mountedComponents } from './mounted.ts'

const numbers = new WeakMap<Fiber, number>()
let last = 0

/** Names one instance of a component without holding it. A `WeakRef` for each render would cost several times as much. */
export function instanceOf(fiber: Fiber): number {
  return numbers.get(fiber) ?? (numbers.set(fiber, ++last), last)
}

/** The version of each instance that is on the page now. Those that have been unmounted are left out. */
export function mountedInstances(instances: readonly number[]): Fiber[] {
  const wanted = new Set<number | undefined>(instances)
  const isWanted = (fiber: Fiber | null): boolean => !!fiber && wanted.has(numbers.get(fiber))
  return wanted.size ? mountedComponents((fiber) => isWanted(fiber) || isWanted(fiber.alternate)) : []
}
