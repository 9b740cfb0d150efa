import { hasDevtools, report } from '../../probe/probe.ts'
import { isInstance } from '../data/container.ts'
import { current, unwrapDeep } from '../data/unwrap.ts'
import { onlyReading, untracked } from '../tracking/active-tracker.ts'
import { Call } from './call.ts'
import type { Action, StoreCore } from './store-core.ts'

let running: number | undefined

/** The call whose synchronous part is running now, for the devtools. */
export const currentCallId = (): number | undefined => running

/** A call whose `this` has the store's other actions, which write as a part of it. */
export const newCall = (core: StoreCore, name: string, args?: readonly unknown[]): Call =>
  new Call(core, name, args, (other, caller) => {
    const action = core.actions.get(other as string)
    return action && ((...given: unknown[]) => callAction(core, other as string, action, given, caller))
  })

/** Runs an action through the store's middleware, as one change. With `caller`, it is nested in that call. */
export function callAction(
  core: StoreCore,
  name: string,
  action: Action,
  given: unknown[],
  caller?: Call,
): unknown {
  // To a computed value or a selector, an action is a function that reads.
  if (onlyReading()) return action.apply((caller ?? newCall(core, name)).root, given)
  if (!caller) core.assertAlive(name)
  // A nested action gets the caller's proxies, whose data is built only if a middleware looks at it.
  const args = caller ? given : given.map(current)
  const step = (index: number, chain: StoreCore['middleware']): unknown => {
    const middleware = chain[index]
    if (middleware) {
      const call = {
        store: core.store,
        name,
        get args() {
          return args.map(current)
        },
      }
      return middleware(call, () => step(index + 1, chain))
    }
    if (!caller) return runCall(newCall(core, name, args), action, given)
    return core.transact(caller, () => action.apply(caller.root, given), true)
  }
  return untracked(() => step(0, core.middleware))
}

function runCall(call: Call, action: Action, given: unknown[]): unknown {
  const { core } = call
  const outer = running
  const end = (failed: boolean, error?: unknown): void => {
    report?.({ type: 'return', store: core.part, callId: call.callId!, failed, error })
  }
  const fail = (error: unknown): never => {
    end(true, error)
    throw error
  }
  // No proxy leaves an action: its result is plain data, like the state.
  const succeed = (value: unknown): unknown => {
    core.flush()
    if (process.env.NODE_ENV !== 'production' && call.failure) fail(call.failure)
    end(false)
    return unwrapDeep(value)
  }

  // Writes that were waiting came before this call.
  core.flush()
  report?.({ type: 'call', store: core.part, callId: call.callId!, action: call.action, args: call.args })
  try {
    const result = core.transact(call, () => {
      if (hasDevtools) running = call.callId
      try {
        return action.apply(
          call.root,
          given.map((value) => call.receive(value)),
        )
      } finally {
        if (hasDevtools) running = outer
      }
    })
    return isInstance(result, Promise) ? result.then(succeed, fail) : succeed(result)
  } catch (error) {
    return fail(error)
  }
}
