import type { Source } from './dependency.ts'
import { midAction, uncommitted } from './open-stores.ts'
import type { ReadTracker } from './read-tracker.ts'

/** The tracker that learns what the running function reads. */
export let activeTracker: ReadTracker | undefined

export function track<Result>(into: ReadTracker | undefined, fn: () => Result): Result {
  const outer = activeTracker
  activeTracker = into
  try {
    return fn()
  } finally {
    activeTracker = outer
  }
}

/** Whether a computed value or a selector is running. Neither may write. */
export const onlyReading = (): boolean => !!activeTracker && activeTracker.mode !== 'write'

export const untracked = <Result>(fn: () => Result): Result => track(undefined, fn)

/** A source's value. The running computed value, selector or effect comes to depend on it. */
export function readSource(source: Source): unknown {
  if (activeTracker) return activeTracker.enter(source)
  for (const store of midAction) store.catchUp()
  for (const store of uncommitted) store.catchUp()
  return source.current()
}
