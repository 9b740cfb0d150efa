import { useCallback, useRef } from 'react'
import {
  coreOf,
  isContainer,
  parsePath,
  readPath,
  setPath,
  shallowEqual,
  type AnyStore,
  type CheckedPath,
  type Keys,
  type PathInput,
  type Store,
  type StoreWith,
  type ValueAt,
} from '../core/internal.ts'
import { useTracked } from './use-tracked.ts'

/** Takes a value, or a recipe that either writes to its draft or returns the next value. */
export type FieldSetter<Value> = (next: Value | ((draft: Value) => unknown)) => void

/** Paths and fallbacks are often written inline. Each stays the same object while it is shallowly equal. */
function useStable<Value>(value: Value): Value {
  const last = useRef(value)
  if (!shallowEqual(value, last.current)) last.current = value
  return last.current
}

/**
 * `[value, set]` for a path, like `useState`. `fallback` stands in while the path is missing.
 *
 * @example
 * const [note, setNote] = useField(cart, 'note')
 */
export function useField<Known, const P extends PathInput>(
  store: StoreWith<Known>,
  path: CheckedPath<Known, P>,
): [ValueAt<Known, P>, FieldSetter<ValueAt<Known, P, never>>]
export function useField<Known, const P extends PathInput>(
  store: StoreWith<Known>,
  path: CheckedPath<Known, P>,
  fallback: NoInfer<Exclude<ValueAt<Known, P>, undefined>>,
): [Exclude<ValueAt<Known, P>, undefined>, FieldSetter<Exclude<ValueAt<Known, P>, undefined>>]
export function useField<State extends object, Computed, Actions, const P extends PathInput>(
  store: Store<State, Computed, Actions>,
  path: CheckedPath<State, P>,
): [ValueAt<State, P>, FieldSetter<ValueAt<State, P, never>>]
export function useField<State extends object, Computed, Actions, const P extends PathInput>(
  store: Store<State, Computed, Actions>,
  path: CheckedPath<State, P>,
  fallback: NoInfer<Exclude<ValueAt<State, P>, undefined>>,
): [Exclude<ValueAt<State, P>, undefined>, FieldSetter<Exclude<ValueAt<State, P>, undefined>>]
export function useField(
  given: AnyStore,
  path: PathInput,
  fallback?: unknown,
): [unknown, FieldSetter<unknown>] {
  const store = given as Store
  const keys: Keys = useStable(parsePath(path))
  const stableFallback = useStable(fallback)
  const value = useTracked(coreOf(store), keys)

  const set = useCallback(
    (next: unknown) => {
      if (typeof next !== 'function') return store.set(keys, next)
      store.update((state) => {
        if (stableFallback !== undefined && readPath(state, keys) === undefined)
          setPath(state, keys, stableFallback, store.name)
        const core = coreOf(store)
        const [draft, before] = [readPath(state, keys), core.writes]
        const result: unknown = next(draft)
        // `(list) => list.push(item)` and `(set) => set.delete(item)` return what is not meant as the next value.
        const edited =
          isContainer(draft) && (core.writes !== before || /^(undefined|boolean|number)$/.test(typeof result))
        if (!edited) setPath(state, keys, result, store.name)
      }, 'set')
    },
    [store, keys, stableFallback],
  )
  return [value === undefined ? stableFallback : value, set]
}
