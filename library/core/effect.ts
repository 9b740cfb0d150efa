import { anyChanged } from './dependency.ts'
import { Observer } from './observer.ts'
import { Recording } from './recording.ts'
import { drain, flushWaiting, hold } from './scheduler.ts'
import { adopt, inScope, stopAll, type Stops } from './scope.ts'
import { track, untracked } from './tracking.ts'

export function startEffect(fn: () => unknown, kind: 'effect' | 'mount', label: string): () => void {
  /** The clean-up, and the effects and listeners that the last run made. */
  const made: Stops = new Set()
  let stopped = false

  const run = (): void => {
    const recording = new Recording('write')
    try {
      untracked(() => stopAll(made))
      const cleanUp = track(recording, () => inScope(made, fn))
      if (typeof cleanUp === 'function') made.add(cleanUp as () => void)
    } finally {
      flushWaiting()
      if (stopped) stopAll(made)
      else {
        observer.follow(recording.dependencies())
        // It may have written something that it had read.
        if (anyChanged(observer.dependencies)) observer.wake()
      }
    }
  }
  const observer: Observer = new Observer(kind, label, () => {
    observer.announce(true)
    hold(run)
  })
  const stop = adopt(() => {
    stopped = true
    observer.stop()
    untracked(() => stopAll(made))
  })

  try {
    hold(run)
  } catch (error) {
    stop()
    throw error
  } finally {
    drain()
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
