import { CLASS, firstHook, type Fiber } from './fiber.ts'
import { tracksReads } from './hooks.ts'

/** What a component renders from: its props, its state, its stores' snapshots and its contexts. */
export function valuesOf(fiber: Fiber): unknown[] {
  const values = [fiber.memoizedProps]
  if (fiber.tag === CLASS) values.push(fiber.memoizedState)
  for (let hook = firstHook(fiber); hook; hook = hook.next) if (hook.queue) values.push(hook.memoizedState)
  for (let read = fiber.dependencies?.firstContext; read; read = read.next) values.push(read.memoizedValue)
  return values
}

/**
 * Returns a test, good for one commit, of whether a fiber may hold proxies that note what is read from them. A look
 * into those would change when their component renders.
 */
export function mayHoldTrackers(): (fiber: Fiber | null) => boolean {
  const known = new Map<Fiber, boolean>()
  return function test(fiber): boolean {
    if (!fiber) return false
    if (!known.has(fiber)) known.set(fiber, test(fiber.return) || tracksReads(fiber))
    return known.get(fiber)!
  }
}
