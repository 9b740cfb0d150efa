import { isInstance } from '../data/container.ts'
import { handlerOf } from '../data/unwrap.ts'
import type { Edit } from '../drafts/draft-proxy.ts'
import type { Draft } from '../drafts/draft.ts'
import { onlyReading } from '../tracking/active-tracker.ts'
import { addCleanup } from '../tracking/cleanups.ts'
import { Call, type RootProxy } from './call.ts'
import { warnOnce } from './development-checks.ts'
import { coreOf } from './store-core.ts'
import type { ArgumentsOf, Middleware, Store } from './types.ts'

/** The options of `cancellable`. */
export interface CancellableOptions<Args extends unknown[] = unknown[]> {
  /** A new call cancels those that are running. With a function, only those for which it gave the same key. */
  latest?: boolean | ((...args: Args) => unknown)
}

/** What `cancellable` returns. */
export interface Cancellable {
  /** Cancels the calls that are running. */
  readonly cancel: () => void
  /** Cancels them, and makes it an ordinary action again. */
  readonly stop: () => void
}

const cancellations = /* @__PURE__ */ new WeakSet<object>()

export const isCancellation = (error: unknown): boolean => cancellations.has(error as object)

/** A part of another call, with a `this` of its own: cancelling it leaves the action that called it alone. */
class CancellableCall extends Call {
  readonly controller = new AbortController()
  override readonly callId?: number
  cancellation?: Error
  /** The cancellable calls that this one has made on `this`, while they run. */
  readonly inner = new Set<CancellableCall>()

  constructor(outer: Call) {
    super(outer.core, outer.action, outer.args, outer.sibling)
    this.callId = outer.callId
  }

  cancel(cancellation: Error): void {
    this.cancellation ??= cancellation
    for (const call of this.inner) call.cancel(cancellation)
    this.controller.abort(cancellation)
  }

  override write<Result>(draft: Draft, edit: Edit<Result>, key?: unknown, value?: unknown): Result {
    if (this.cancellation) throw this.cancellation
    return super.write(draft, edit, key, value)
  }
}

const callOf = (self: unknown): Call | undefined => (handlerOf(self) as RootProxy | undefined)?.call

/** Nobody has to catch a cancellation: it rejects the promise, but is not reported as unhandled. */
const quietCancellations: Middleware = (_, next) => {
  const result = next()
  if (!isInstance(result, Promise)) return result
  const outcome: Promise<unknown> = result.catch((error: unknown) => {
    if (isCancellation(error)) outcome.catch(() => {})
    throw error
  })
  return outcome
}

/**
 * Lets the calls of an async action be cancelled. A cancelled call writes nothing more through `this`, its
 * `signalOf(this)` aborts, and its promise rejects with an `AbortError`.
 *
 * @example
 * const searching = cancellable(shop, 'search', { latest: true })
 * searching.cancel()
 */
export function cancellable<State extends object, Computed, Actions, Name extends keyof Actions & string>(
  store: Store<State, Computed, Actions>,
  name: Name,
  options?: CancellableOptions<ArgumentsOf<Actions[Name]>>,
): Cancellable
export function cancellable(store: Store, name: string, { latest }: CancellableOptions = {}): Cancellable {
  const core = coreOf(store)
  const action = core.actionNamed(name)
  /** Each with its key. */
  const running = new Map<CancellableCall, unknown>()
  let stopped = false

  function cancel(why: string, matches = (_key: unknown): boolean => true): void {
    for (const [call, key] of [...running]) {
      if (!matches(key)) continue
      const cancellation = new Error(`storelens: ${core.name}.${name} was ${why}.`)
      cancellation.name = 'AbortError'
      cancellations.add(cancellation)
      call.cancel(cancellation)
    }
  }

  function run(this: unknown, ...args: unknown[]): unknown {
    const outer = callOf(this)
    if (!outer || stopped || onlyReading()) return action.apply(this, args)
    const caller = outer instanceof CancellableCall ? outer : undefined
    if (caller?.cancellation) return Promise.reject(caller.cancellation)
    // A call that tries again, or fetches the next page, does not supersede itself.
    if (caller && running.has(caller)) return action.apply(this, args)
    const key = typeof latest === 'function' ? latest(...args) : undefined
    if (latest) cancel('superseded by a newer call', (other) => Object.is(other, key))

    const call = new CancellableCall(outer)
    const end = (): void => {
      running.delete(call)
      caller?.inner.delete(call)
    }
    running.set(call, key)
    caller?.inner.add(call)
    let result: unknown
    try {
      result = action.apply(
        call.root,
        args.map((value) => call.receive(value)),
      )
    } finally {
      if (!isInstance(result, Promise)) end()
    }
    if (!isInstance(result, Promise)) return result
    return new Promise((resolve, reject) => {
      const onAbort = (): void => reject(call.cancellation)
      if (call.cancellation) onAbort()
      call.controller.signal.addEventListener('abort', onAbort)
      result.then(resolve, reject)
    }).finally(end)
  }

  core.actions.set(name, run)
  // Outermost, since each middleware may make a promise of its own.
  if (!core.middleware.includes(quietCancellations))
    core.middleware = [quietCancellations, ...core.middleware]
  const stop = addCleanup(() => {
    stopped = true
    cancel('cancelled')
    if (core.actions.get(name) === run) core.actions.set(name, action)
  }, core.attached)
  return { cancel: () => cancel('cancelled'), stop }
}

/**
 * The signal of the running call of a `cancellable` action.
 *
 * @example
 * const response = await fetch(url, { signal: signalOf(this) })
 */
export function signalOf(self: object): AbortSignal {
  const call = callOf(self)
  if (call instanceof CancellableCall) return call.controller.signal
  if (!call) throw new TypeError('storelens: signalOf takes the `this` of an action.')
  if (process.env.NODE_ENV !== 'production')
    warnOnce(
      `${call.core.name}.${call.action} asked for a signal in a call that cannot be cancelled. ` +
        "Call `cancellable(store, 'name')` before the action first runs.",
    )
  return new AbortController().signal
}
