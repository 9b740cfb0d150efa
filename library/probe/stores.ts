import { liveCores } from '../core/registry.ts'
import { batch } from '../core/scheduler.ts'

/**
 * Resets every live store to its initial state.
 *
 * @example
 * afterEach(resetStores)
 */
export function resetStores(): void {
  batch(() => liveCores().forEach(({ store }) => store.reset()))
}

/** Commits the writes through `state` that wait for a microtask. */
export { flushWaiting as flushStores } from '../core/scheduler.ts'
