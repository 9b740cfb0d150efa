import { runLogged } from './log-error.ts'

/** The functions that end what a scope, a store or an effect has started. */
export type Cleanups = Set<() => void>

let activeScope: Cleanups | undefined

export const isInScope = (): boolean => !!activeScope

/** Runs `fn` so that what it starts belongs to `cleanups`, or with `undefined` to no scope. */
export function inScope<Result>(cleanups: Cleanups | undefined, fn: () => Result): Result {
  const outer = activeScope
  activeScope = cleanups
  try {
    return fn()
  } finally {
    activeScope = outer
  }
}

/** Ties `stop` to the current scope, and to `owner`. The function returned runs it once, and lets both forget it. */
export function addCleanup(stop: () => void, owner?: Cleanups): () => void {
  const scope = activeScope
  let stopped = false
  const stopOnce = (): void => {
    if (stopped) return
    stopped = true
    scope?.delete(stopOnce)
    owner?.delete(stopOnce)
    stop()
  }
  scope?.add(stopOnce)
  owner?.add(stopOnce)
  return stopOnce
}

export function runCleanups(cleanups: Cleanups): void {
  const newestFirst = [...cleanups].reverse()
  cleanups.clear()
  newestFirst.forEach(runLogged)
}
