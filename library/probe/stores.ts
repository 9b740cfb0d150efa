import { liveCores } from '../core/store/registry.ts'
import { batch } from '../core/tracking/scheduler.ts'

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
export { flushStores } from '../core/tracking/open-stores.ts'
