import { addCleanup, inScope, runCleanups, type Cleanups } from '../tracking/cleanups.ts'

/** What `createScope` returns. */
export interface Scope<Value> {
  /** What the scope's function returned. */
  readonly value: Value
  /** Ends the stores, effects and listeners that were made in the scope, newest first. */
  dispose(this: void): void
}

/**
 * Runs `fn`. The stores, effects and listeners that it makes before it returns end with the scope.
 *
 * @example
 * const { value: editor, dispose } = createScope(() => createStore('editor', { state: { text: '' } }))
 */
export function createScope<Value>(fn: () => Value): Scope<Value> {
  const cleanups: Cleanups = new Set()
  const dispose = addCleanup(() => runCleanups(cleanups))
  try {
    return { value: inScope(cleanups, fn), dispose }
  } catch (error) {
    dispose()
    throw error
  }
}
