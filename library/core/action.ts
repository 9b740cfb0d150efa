import { report } from '../probe/probe.ts'
import { nextCallId, type Label } from './change.ts'
import type { Draft } from './draft.ts'
import { deepPlain, plain } from './plain.ts'
import type { StoreCore } from './store-core.ts'
import { onlyReading, untracked } from './tracking.ts'
import { RootView, present, type View } from './view.ts'

export type Action = (this: unknown, ...args: unknown[]) => unknown

let running: number | undefined

/** The call whose synchronous part is running now. */
export const currentCallId = (): number | undefined => running

/** One call of an action, with its own view of the state. */
export class Call implements Label {
  /** The one call behind `store.state` lives as long as the store, so it holds its views weakly. */
  readonly views: Pick<WeakMap<Draft, View>, 'get' | 'delete'> & { set(draft: Draft, view: View): unknown }
  readonly root: object
  readonly callId?: number

  constructor(
    readonly core: StoreCore,
    readonly action: string,
    readonly args: readonly unknown[] = [],
    readonly isAssignment = false,
  ) {
    this.views = isAssignment ? new WeakMap() : new Map()
    this.root = new RootView(core.tree.root, this).proxy
    if (!isAssignment) this.callId = nextCallId()
  }

  /** Another action, as `this.name`. It writes as a part of this call. */
  sibling(name: string | symbol): unknown {
    const action = !this.isAssignment && this.core.actions.get(name as string)
    return action
      ? (...args: unknown[]) => callAction(this.core, name as string, action, args, this)
      : undefined
  }

  /** A proxy of this store becomes this call's own, so that `===` holds with what `this` gives. */
  receive(value: unknown): unknown {
    return present(this.core.tree.ownDraft(value) ?? plain(value), this)
  }
}

/** Runs an action through the store's middleware, as one change. With `caller`, it is nested in that call. */
export function callAction(
  core: StoreCore,
  name: string,
  action: Action,
  given: unknown[],
  caller?: Call,
): unknown {
  // To a computed value or a selector, an action is a function that reads.
  if (onlyReading()) return action.apply((caller ?? new Call(core, name)).root, given)
  if (!caller) core.assertAlive(name)
  // A nested action gets the caller's proxies, whose data is built only if a middleware looks at it.
  const args = caller ? given : given.map(plain)
  const step = (index: number, chain: StoreCore['middleware']): unknown => {
    const middleware = chain[index]
    if (middleware) {
      const call = {
        store: core.store,
        name,
        get args() {
          return args.map(plain)
        },
      }
      return middleware(call, () => step(index + 1, chain))
    }
    if (!caller) return runCall(new Call(core, name, args), action, given)
    return core.transact(caller, () => action.apply(caller.root, given), true)
  }
  return untracked(() => step(0, core.middleware))
}

function runCall(call: Call, action: Action, given: unknown[]): unknown {
  const { core, callId = 0 } = call
  const store = core.part
  const outer = running
  const end = (failed: boolean, error?: unknown): void => {
    report?.({ type: 'return', store, callId, failed, error })
  }
  const fail = (error: unknown): never => {
    end(true, error)
    throw error
  }
  // No proxy leaves an action: its result is plain data, like the state.
  const succeed = (value: unknown): unknown => {
    core.flush()
    end(false)
    return deepPlain(value)
  }

  // Writes that were waiting came before this call.
  core.flush()
  report?.({ type: 'call', store, callId, action: call.action, args: call.args })
  try {
    const result = core.transact(call, () => {
      running = callId
      try {
        return action.apply(
          call.root,
          given.map((value) => call.receive(value)),
        )
      } finally {
        running = outer
      }
    })
    return result instanceof Promise ? result.then(succeed, fail) : succeed(result)
  } catch (error) {
    return fail(error)
  }
}
