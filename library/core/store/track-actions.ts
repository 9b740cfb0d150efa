import { isInstance, shallowEqual } from '../data/container.ts'
import type { Readable } from '../tracking/readable.ts'
import { createSignal } from '../tracking/signal.ts'
import { isCancellation } from './cancellable.ts'
import { coreOf } from './store-core.ts'
import type { Store } from './types.ts'

/** How an action is doing. */
export interface ActionStatus {
  /** Whether any call of it is still running. */
  readonly pending: boolean
  /** What its newest call threw. A new call clears it, and a cancelled call has none. */
  readonly error: unknown
}

/** What `trackActions` returns. */
export interface ActionTracker<Actions> extends Readable<{ readonly [Name in keyof Actions]: ActionStatus }> {
  stop(this: void): void
}

/**
 * A readable with `{ pending, error }` for each action, for the calls that start from now on.
 *
 * @example
 * const status = trackActions(cart)
 * const paying = useStore(status, (all) => all.checkout.pending)
 */
export function trackActions<State extends object, Computed, Actions>(
  store: Store<State, Computed, Actions>,
): ActionTracker<Actions> {
  const { actions } = coreOf(store)
  const idle: ActionStatus = { pending: false, error: undefined }
  const { set, ...status } = createSignal(
    Object.fromEntries([...actions.keys()].map((name) => [name, idle])),
    `trackActions(${store.name})`,
  )
  const calls = new Map([...actions.keys()].map((name) => [name, { running: 0, newest: 0 }]))

  const stop = store.use(({ name }, next) => {
    const counts = calls.get(name)
    if (!counts) return next()
    const id = ++counts.newest
    const publish = (failure?: unknown): void => {
      const old = status.getState()[name]!
      // A slow old call neither overwrites nor clears what a newer one said.
      const now = { pending: counts.running > 0, error: id === counts.newest ? failure : old.error }
      if (!shallowEqual(old, now)) set({ ...status.getState(), [name]: now })
    }
    let result: unknown
    try {
      result = next()
    } catch (error) {
      publish(error)
      throw error
    }
    if (isInstance(result, Promise)) counts.running++
    publish()
    if (!isInstance(result, Promise)) return result
    return result.then(
      (value) => {
        counts.running--
        publish()
        return value
      },
      (error: unknown) => {
        counts.running--
        publish(isCancellation(error) ? undefined : error)
        throw error
      },
    )
  })
  return { ...status, stop } as ActionTracker<Actions>
}
