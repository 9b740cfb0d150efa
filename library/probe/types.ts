import type { Change } from '../core/data/change.ts'
import type { Patch } from '../core/data/patch.ts'
import type { Keys } from '../core/data/path.ts'

/**
 * Everything that the library shows to devtools. An agent may come from another release than the app's
 * library, so this surface only ever grows within one `version`.
 */
export interface Probe {
  readonly version: 1
  /** What is alive now, oldest first. */
  parts(): Part[]
  /** With `subscriptions: false`, it can do without `subscribed`, `unsubscribed` and `woken`. A second call sets that anew. */
  listen(listener: (event: ProbeEvent) => void, options?: { subscriptions?: boolean }): () => void
}

/**
 * Each feature adds its kind here, by declaration merging in a file of this folder. An agent passes over
 * the kinds that it does not know.
 */
export interface Parts {
  store: StorePart
}
export type Part = Parts[keyof Parts]

/** Features add their events in the same way as their parts. */
export interface ProbeEvents {
  created: { part: Part }
  disposed: { part: Part }
  /** Sent as the change commits, before any subscriber hears of it. `paths` spells the changed paths as keys. */
  change: { store: StorePart; change: Change; patches: readonly Patch[]; paths: readonly Keys[] }
  /** An action starts. Its changes and its `return` carry the same `callId`. */
  call: { store: StorePart; callId: number; action: string; args: readonly unknown[] }
  /** The action has returned or thrown; for an async action, its promise has settled. */
  return: { store: StorePart; callId: number; failed: boolean; error?: unknown }
  /** A subscription began, or its paths moved. */
  subscribed: { subscription: Subscription }
  unsubscribed: { subscription: Subscription }
  /** A subscription ran again. With `notified`, its value changed: a component was told to render. */
  woken: { subscription: Subscription; notified: boolean; causes: readonly WakeCause[] }
}
export type ProbeEvent = {
  [Type in keyof ProbeEvents]: { type: Type } & ProbeEvents[Type]
}[keyof ProbeEvents]

export interface StorePart {
  readonly kind: 'store'
  readonly name: string
  readonly actionNames: readonly string[]
  /** The state that the app sees: the past one during time travel. Reading it has no effect on the app. */
  state(): object
  /** Whether `state` is a past one. Any write ends that, with a change whose origin is `'travel'`. */
  inPast(): boolean
  /** The writes through `state` that somebody has read, and that a microtask has yet to commit. */
  uncommitted?(): { change: Change; patches: readonly Patch[]; paths: readonly Keys[] } | undefined
  computed(): ComputedInfo[]
  /** All that listens to this store, computed values that are being watched included. */
  subscriptions(): Subscription[]
  /** Shows the app a past state, or with no argument the present again. */
  travel(state?: object): void
  set(path: Keys, value: unknown): void
  dispatch(action: string, args: readonly unknown[]): unknown
  reset(): void
}

export interface ComputedInfo {
  readonly name: string
  readonly runs: number
  /** Brings the value up to date first, which may run the app's function, and throws what that throws. */
  value(): unknown
  /** The last value, and whether it is out of date or was never computed. Runs nothing. */
  peek(): { value: unknown; stale: boolean }
  reads(): Read[]
}

/**
 * The `subscribe` function that a Storelens hook gives to `useSyncExternalStore` carries its subscription
 * under `Symbol.for('storelens.subscription')`.
 */
export interface Subscription {
  readonly kind: 'component' | 'watch' | 'listener' | 'effect' | 'computed' | 'mount'
  /** The name of the computed value, of the app's function or of the handle that a component reads, or else `''`. */
  readonly label: string
  /** True for `useStore(store)`, whose snapshot is a count of changes instead of a selected value. */
  readonly isView?: boolean
  /** How often it was woken. */
  readonly wakes: number
  reads(): Read[]
}

/** Something that a subscription depends on: a path of a store (`[]` is all of it), or a computed value. */
export type Read =
  | { readonly store: StorePart; readonly path: Keys; readonly keysOnly: boolean }
  | { readonly computed: ComputedInfo }

/** A change that reached a subscription, with those of its paths that did, through computed values too. */
export interface WakeCause {
  readonly store: StorePart
  readonly change: Change
  /** The very list that the change's event had. */
  readonly patches: readonly Patch[]
  readonly paths: Keys[]
}
