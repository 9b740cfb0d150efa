import { createScope, deferJobs, inScope, onCore, runJobs, untracked, type Scope } from '../core/internal.ts'

/** Runs a component's setup in a scope of its own. The server renders its stores as it filled them. */
export function runSetup<Result>(setup: () => Result): Scope<Result> {
  const ends: (() => void)[] = []
  const stopHearing = onCore((core) => {
    core.staysWritable = true
    const stop = core.onCommit(({ origin, state }) => {
      // What a browser restores, the server did not see.
      if (origin === 'local') core.serverState = state
      else stop()
    })
    ends.push(() => core.flush(), stop)
  })
  // Other components must not be told of a write during this one's render.
  queueMicrotask(runJobs)
  return deferJobs(() => {
    try {
      return untracked(() => inScope(undefined, () => createScope(setup)))
    } finally {
      stopHearing()
      ends.forEach((end) => end())
    }
  })
}
