import { attempt } from './report-error.ts'

/** What `createScope` returns. */
export interface Scope<Value> {
  /** What the scope's function returned. */
  readonly value: Value
  /** Ends the stores, effects and listeners that were made in the scope, newest first. */
  dispose(): void
}

export type Stops = Set<() => void>

let current: Stops | undefined

/** Runs `fn` so that what it starts belongs to `stops`, or with `undefined` to no scope. */
export function inScope<Result>(stops: Stops | undefined, fn: () => Result): Result {
  const outer = current
  current = stops
  try {
    return fn()
  } finally {
    current = outer
  }
}

/** Ties `stop` to the current scope, and to `owner`. The function returned runs it once, and lets both forget it. */
export function adopt(stop: () => void, owner?: Stops): () => void {
  const scope = current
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

export function stopAll(stops: Stops): void {
  const newestFirst = [...stops].reverse()
  stops.clear()
  newestFirst.forEach(attempt)
}

/**
 * Runs `fn`. The stores, effects and listeners that it makes before it returns end with the scope.
 *
 * @example
 * const { value: editor, dispose } = createScope(() => createStore('editor', { state: { text: '' } }))
 */
export function createScope<Value>(fn: () => Value): Scope<Value> {
  const stops: Stops = new Set()
  const dispose = adopt(() => stopAll(stops))
  try {
    return { value: inScope(stops, fn), dispose }
  } catch (error) {
    dispose()
    throw error
  }
}
