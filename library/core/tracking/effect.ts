import { track, untracked } from './active-tracker.ts'
import { addCleanup, inScope, runCleanups, type Cleanups } from './cleanups.ts'
import { anyChanged } from './dependency.ts'
import { flushStores } from './open-stores.ts'
import { ReadTracker } from './read-tracker.ts'
import { deferJobs, runJobs } from './scheduler.ts'
import { Subscriber } from './subscriber.ts'

export function startEffect(fn: () => unknown, kind: 'effect' | 'mount', label: string): () => void {
  /** The clean-up, and the effects and listeners that the last run made. */
  const made: Cleanups = new Set()
  let stopped = false

  const run = (): void => {
    const tracker = new ReadTracker('write')
    try {
      untracked(() => runCleanups(made))
      const cleanUp = track(tracker, () => inScope(made, fn))
      if (typeof cleanUp === 'function') made.add(cleanUp as () => void)
    } finally {
      flushStores()
      if (stopped) runCleanups(made)
      else {
        subscriber.follow(tracker.dependencies())
        // It may have written something that it had read.
        if (anyChanged(subscriber.dependencies)) subscriber.wake()
      }
    }
  }
  const subscriber: Subscriber = new Subscriber(kind, label, () => {
    subscriber.announce(true)
    deferJobs(run)
  })
  const stop = addCleanup(() => {
    stopped = true
    subscriber.stop()
    untracked(() => runCleanups(made))
  })

  try {
    deferJobs(run)
  } catch (error) {
    stop()
    throw error
  } finally {
    runJobs()
  }
  return stop
}

/**
 * Runs `fn` now, and again when something that it read changes. It may return a clean-up.
 * Returns the function that stops it.
 *
 * @example
 * const stop = effect(() => { document.title = `${cart.state.items.length} items` })
 */
export function effect(fn: () => unknown): () => void {
  return startEffect(fn, 'effect', fn.name)
}
