import type { HookFacts } from '../../library/probe/foreign.ts'
import type { Subscription } from '../../library/probe/types.ts'
import { firstHook, type Fiber, type Hook } from './fiber.ts'

/** A call of `useSyncExternalStore`. */
export interface StoreHook extends HookFacts {
  /** Set when the hook is one of ours. */
  readonly subscription: Subscription | undefined
}

interface Effect {
  tag?: number
  create?: unknown
  deps?: unknown[] | null
}

const SUBSCRIPTION = Symbol.for('storelens.subscription')
const EFFECT_RUNS = 1

export const isStoreHook = (hook: Hook): boolean => hook.queue?.getSnapshot !== undefined
export const isStateHook = (hook: Hook): boolean => hook.queue?.lastRenderedReducer !== undefined

/** The effect that follows a store hook has `subscribe` as its one dependency. */
export function readStoreHook(fiber: Fiber, hook: Hook, before: Hook | undefined, value: unknown): StoreHook {
  const subscribe = (hook.next?.memoizedState as Effect | undefined)?.deps?.[0]
  const subscription = (subscribe as { [SUBSCRIPTION]?: Subscription } | undefined)?.[SUBSCRIPTION]
  // What react-redux's `connect` makes reads one context, which holds the store.
  const connects = Object(Reflect.get(fiber, 'elementType')).WrappedComponent
  const connectedTo = connects && Object(fiber.dependencies?.firstContext?.memoizedValue).store
  return { subscribe, before: before?.memoizedState, value, subscription, identity: hook.queue!, connectedTo }
}

const ownValue = (value: unknown, key: string): unknown =>
  Object.getOwnPropertyDescriptor(Object(value), key)?.value

/** jotai's `useAtomValue` is a reducer whose state is the value, the store and the atom. */
export function readAtomHook({ memoizedState: state, queue }: Hook): StoreHook | undefined {
  // `useState` has React's own reducer, which takes two arguments.
  const reducer = queue?.lastRenderedReducer as (() => unknown) | undefined
  if (reducer?.length !== 1 || !Array.isArray(state) || state.length !== 3) return
  const [value, store, atom] = state as unknown[]
  const subscribe = ownValue(store, 'sub')
  if (typeof subscribe !== 'function' || typeof ownValue(atom, 'read') !== 'function') return
  const facts = { store: store as object, atom: atom as object }
  return { subscribe, before: undefined, value, identity: queue!, subscription: undefined, jotai: facts }
}

/** Whether this render changed a dependency of one of the component's own effects. */
export function firesEffect(fiber: Fiber): boolean {
  for (let hook = firstHook(fiber), before: Hook | undefined; hook; before = hook, hook = hook.next) {
    if (isStoreHook(hook)) {
      // Our hooks, and those built on `useSyncExternalStoreWithSelector`, end with a second effect.
      const withSelector = Array.isArray(before?.memoizedState) && Array.isArray(before.memoizedState[0])
      const second = withSelector || readStoreHook(fiber, hook, before, undefined).subscription
      hook = (second ? hook.next?.next : hook.next) ?? hook
    } else if (!hook.queue) {
      const { create, deps, tag = 0 } = Object(hook.memoizedState) as Effect
      if (create && deps && tag & EFFECT_RUNS) return true
    }
  }
  return false
}

/** Whether a component uses a Storelens store. */
export function usesStorelens(fiber: Fiber): boolean {
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    if (isStoreHook(hook) && readStoreHook(fiber, hook, undefined, undefined).subscription) return true
  }
  return false
}

/** valtio and react-tracked note in a memoised WeakMap what is read from the proxies that they hand out. */
export function tracksReads(fiber: Fiber): boolean {
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    if (!hook.queue && Array.isArray(hook.memoizedState) && hook.memoizedState[0] instanceof WeakMap)
      return true
  }
  return false
}

/** `useDeferredValue` has no mark of its own: it is the hook with no queue that is neither an effect nor a memo. */
export function deferredValueMoved(fiber: Fiber, old: Fiber): boolean {
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    const state = now.memoizedState
    if (now.queue || Object.is(state, was.memoizedState)) continue
    const isMemo =
      Array.isArray(state) && state.length === 2 && (state[1] === null || Array.isArray(state[1]))
    if (!isMemo && !Object.hasOwn(Object(state), 'create')) return true
  }
  return false
}

/**
 * Whether the last render's selector would give something new now, which tells a change of the store from a
 * value that changed only because the component rendered. Selectors such as zustand's `useShallow` remember
 * their result in a ref, so refs are put back: otherwise asking would cost the app a render.
 */
export function storeMoved(fiber: Fiber, old: Hook): boolean {
  const held = new Map<{ current: unknown }, unknown>()
  for (let hook = firstHook(fiber); hook; hook = hook.next) {
    const ref = hook.memoizedState as { current: unknown } | null
    if (!hook.queue && ref && Object.hasOwn(ref, 'current')) held.set(ref, ref.current)
  }
  try {
    return !Object.is(old.queue!.getSnapshot!(), old.memoizedState)
  } catch {
    return true
  } finally {
    for (const [ref, value] of held) if (ref.current !== value) ref.current = value
  }
}
