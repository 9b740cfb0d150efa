import type { HookFacts } from '../../../library/probe/foreign.ts'
import type { Subscription } from '../../../library/probe/types.ts'
import { firstHook, type Fiber, type Hook } from './fiber.ts'
import { fieldOf, isRecord, lengthOf, ownValue } from '../values/read.ts'

/** A call of `useSyncExternalStore`. */
export interface StoreHook extends HookFacts {
  /** Set when the hook is one of ours. */
  readonly subscription: Subscription | undefined
}

interface Effect {
  tag?: number
  create?: unknown
  deps?: unknown[] | null
  /** Its last clean-up function, which React 19 keeps in `inst`. */
  destroy?: unknown
  inst?: { destroy?: unknown }
}

interface Update {
  action: unknown
  revertLane?: number
  next: Update
}

const SUBSCRIPTION = Symbol.for('storelens.subscription')
const EFFECT_RUNS = 1
const INSERTION_EFFECT = 2
/** The flags of a fiber that has a layout effect or `componentDidUpdate` to run, and a passive effect. */
const HAS_EFFECTS = 4 | 2048

export const isStoreHook = (hook: Hook): boolean => hook.queue?.getSnapshot !== undefined
export const isStateHook = (hook: Hook): boolean => hook.queue?.lastRenderedReducer !== undefined

export const isEffectHook = (hook: Hook): boolean => !hook.queue && !!fieldOf(hook.memoizedState, 'create')

/** The effect that follows a store hook has `subscribe` as its one dependency. */
const subscribeOf = (hook: Hook): unknown => (hook.next?.memoizedState as Effect | undefined)?.deps?.[0]

const subscriptionOf = (hook: Hook): Subscription | undefined =>
  (subscribeOf(hook) as { [SUBSCRIPTION]?: Subscription } | undefined)?.[SUBSCRIPTION]

export function readStoreHook(fiber: Fiber, hook: Hook, before: Hook | undefined, value: unknown): StoreHook {
  const subscribe = subscribeOf(hook)
  const subscription = subscriptionOf(hook)
  // What react-redux's `connect` makes reads one context, which holds the store.
  const connects = Object(Reflect.get(fiber, 'elementType')).WrappedComponent
  const connectedTo = connects && Object(fiber.dependencies?.firstContext?.memoizedValue).store
  return { subscribe, before: before?.memoizedState, value, subscription, identity: hook.queue!, connectedTo }
}

/** The value and the dependencies of a `useMemo` or a `useCallback`. */
export function memoOf({ queue, memoizedState: state }: Hook): [unknown, unknown[] | null] | undefined {
  // The state of a `useDeferredValue` is the app's own value.
  if (queue || !Array.isArray(state) || lengthOf(state) !== 2) return
  const dependencies = ownValue(state, 1)
  if (dependencies === null || Array.isArray(dependencies)) return [ownValue(state, 0), dependencies]
}

const isActionQueue = (hook: Hook | null | undefined): boolean => !!hook?.queue && 'action' in hook.queue

/** `useActionState` is its result, its pending flag and its queue. `useTransition` is a flag and its function. */
export function actionRoleOf({ next }: Hook): 'pending' | 'result' | undefined {
  if (isActionQueue(next) || (!next?.queue && typeof next?.memoizedState === 'function')) return 'pending'
  if (isActionQueue(next?.next)) return 'result'
}

/** Those hooks keep an async action's outcome in a thenable of React's. */
export const settledValue = (state: unknown): unknown =>
  fieldOf(state, 'status') === 'fulfilled' && fieldOf(state, 'then') ? fieldOf(state, 'value') : state

/** The updates that were waiting on the old version of a hook. React keeps them in a ring, which it holds by the last. */
function updatesOf({ baseQueue }: Hook): Update[] {
  const last = baseQueue as Update | null
  const updates: Update[] = []
  for (let update = last?.next; update; update = update === last ? undefined : update.next)
    updates.push(update)
  return updates
}

/** React will take such an update back. */
export const isOptimistic = (old: Hook): boolean => updatesOf(old).some(({ revertLane }) => revertLane)

/** Whether a state took the very value that it was given, as against one made from its last by a function or a reducer. */
export const wasSetToValue = (old: Hook, now: Hook): boolean =>
  updatesOf(old).some(({ action }) => Object.is(action, now.memoizedState))

/** The functions of those effects of a render that have this very list of dependencies, or none. */
export function effectsWithDeps(fiber: Fiber, deps: readonly unknown[] | null): unknown[] {
  const creates: unknown[] = []
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const create = !hook.queue && fieldOf(hook.memoizedState, 'create')
    if (create && (hook.memoizedState as Effect).deps === deps) creates.push(create)
  }
  return creates
}

/** jotai's `useAtomValue` is a reducer whose state is the value, the store and the atom. */
export function readAtomHook({ memoizedState: state, queue }: Hook): StoreHook | undefined {
  // `useState` has React's own reducer, which takes two arguments.
  const reducer = queue?.lastRenderedReducer as (() => unknown) | undefined
  if (reducer?.length !== 1 || !Array.isArray(state) || lengthOf(state) !== 3) return
  const [value, store, atom] = [0, 1, 2].map((at) => ownValue(state, at))
  const subscribe = fieldOf(store, 'sub')
  if (typeof subscribe !== 'function' || typeof fieldOf(atom, 'read') !== 'function') return
  const facts = { store: store as object, atom: atom as object }
  return { subscribe, before: undefined, value, identity: queue!, subscription: undefined, jotai: facts }
}

export const runsAfterUpdate = (fiber: Fiber): boolean => (fiber.flags & HAS_EFFECTS) > 0

/** An effect that a render fires, or a memo that it has worked out again. With no list, it has no dependencies. */
export interface Rerun {
  readonly kind: 'effect' | 'memo' | 'callback'
  readonly hookIndex: number
  readonly before: readonly unknown[] | null | undefined
  readonly after: readonly unknown[] | null | undefined
  readonly cleansUp?: boolean
}

/** `useSyncExternalStoreWithSelector` keeps two functions in a memo of four dependencies, just before its store hook. */
function isSelectorMemo(hook: Hook | undefined): boolean {
  const [value, dependencies] = (hook && memoOf(hook)) ?? []
  return Array.isArray(value) && typeof ownValue(value, 0) === 'function' && dependencies?.length === 4
}

/** The component's own. Insertion effects are left out: they add styles, or keep a ref to the newest callback. */
export function rerunsOf(fiber: Fiber, old: Fiber, withMemos = false): Rerun[] {
  const reruns: Rerun[] = []
  let last: Hook | undefined
  let skipped = 0
  let hookIndex = 0
  for (
    let now = firstHook(fiber), was = firstHook(old);
    now && was;
    now = now.next, was = was.next, hookIndex++
  ) {
    if (skipped) skipped--
    // Our hooks, and those with a selector, end with a second effect.
    else if (isStoreHook(now)) skipped = subscriptionOf(now) || isSelectorMemo(last) ? 2 : 1
    else if (now.queue || now.memoizedState === was.memoizedState) {
      // Neither a state nor a memo that has held is run again.
    } else if (isEffectHook(now)) {
      const { deps: after, tag = 0 } = now.memoizedState as Effect
      const { deps: before, destroy, inst } = was.memoizedState as Effect
      if (tag & EFFECT_RUNS && !(tag & INSERTION_EFFECT))
        reruns.push({ kind: 'effect', hookIndex, before, after, cleansUp: !!(inst?.destroy ?? destroy) })
    } else if (withMemos) {
      const [value, after] = memoOf(now) ?? []
      const kind = typeof value === 'function' ? 'callback' : 'memo'
      if (after) reruns.push({ kind, hookIndex, before: memoOf(was)?.[1], after })
    }
    last = now
  }
  return reruns
}

/** The position of the memo or the state that holds an object. */
export function hookHolding(fiber: Fiber, value: unknown): number | undefined {
  let index = 0
  for (let hook = firstHook(fiber); hook; hook = hook.next, index++)
    if (hook.queue ? hook.memoizedState === value : memoOf(hook)?.[0] === value) return index
}

/** Whether a component uses a Storelens store. */
export function usesStorelens(fiber: Fiber): boolean {
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    if (isStoreHook(hook) && subscriptionOf(hook)) return true
  }
  return false
}

/** A view of the first release notes any look at it but a `get`. Its hook has a `reading`, from its first commit on. */
function mayBeOldView(subscription: Subscription | undefined): boolean {
  return !!subscription && 'reading' in subscription && (!subscription.reading || !!subscription.isView)
}

/** valtio and react-tracked note in a memoised WeakMap what is read from the proxies that they hand out. */
export function tracksReads(fiber: Fiber): boolean {
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    try {
      if (isStoreHook(hook) ? mayBeOldView(subscriptionOf(hook)) : memoOf(hook)?.[0] instanceof WeakMap)
        return true
    } catch {
      // A revoked Proxy has no prototype.
    }
  }
  return false
}

/** `useDeferredValue` has no mark of its own: it is the hook with no queue that is neither an effect nor a memo. */
export function deferredValueMoved(fiber: Fiber, old: Fiber): boolean {
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    const state = now.memoizedState
    if (now.queue || Object.is(state, was.memoizedState)) continue
    if (!memoOf(now) && !fieldOf(state, 'create')) return true
  }
  return false
}

const isRef = (state: unknown): boolean => isRecord(state) && Object.hasOwn(state, 'current')

/**
 * Whether the last render's selector would give something new now, which tells a change of the store from a
 * value that changed only because the component rendered. Selectors such as zustand's `useShallow` remember
 * their result in a ref, so refs are put back: otherwise asking would cost the app a render.
 */
export function storeMoved(fiber: Fiber, old: Hook): boolean {
  const held = new Map<{ current: unknown }, unknown>()
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const ref = hook.memoizedState as { current: unknown }
    if (!hook.queue && isRef(ref)) held.set(ref, ownValue(ref, 'current'))
  }
  try {
    return !Object.is(old.queue!.getSnapshot!(), old.memoizedState)
  } catch {
    return true
  } finally {
    for (const [ref, value] of held) if (ownValue(ref, 'current') !== value) ref.current = value
  }
}
