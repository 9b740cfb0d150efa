import { onCore } from '../core/registry.ts'
import { drain, hold } from '../core/scheduler.ts'
import { createScope, inScope, type Scope } from '../core/scope.ts'
import { untracked } from '../core/tracking.ts'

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
  queueMicrotask(drain)
  return hold(() => {
    try {
      return untracked(() => inScope(undefined, () => createScope(setup)))
    } finally {
      stopHearing()
      ends.forEach((end) => end())
    }
  })
}
