import { useCallback, useRef } from 'react'
import { isContainer, shallowEqual } from '../core/container.ts'
import type { CheckedPath, PathInput, ValueAt } from '../core/path-types.ts'
import { parsePath, readPath, type Keys } from '../core/path.ts'
import { setPath } from '../core/set-path.ts'
import { coreOf } from '../core/store-core.ts'
import type { Store } from '../core/types.ts'
import { useReading } from './use-reading.ts'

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
export function useField<State extends object, Computed, Actions, const P extends PathInput>(
  store: Store<State, Computed, Actions>,
  path: CheckedPath<State, P>,
): [ValueAt<State, P>, FieldSetter<ValueAt<State, P, never>>]
export function useField<State extends object, Computed, Actions, const P extends PathInput>(
  store: Store<State, Computed, Actions>,
  path: CheckedPath<State, P>,
  fallback: NoInfer<Exclude<ValueAt<State, P>, undefined>>,
): [Exclude<ValueAt<State, P>, undefined>, FieldSetter<Exclude<ValueAt<State, P>, undefined>>]
export function useField(store: Store, path: PathInput, fallback?: unknown): [unknown, FieldSetter<unknown>] {
  const keys: Keys = useStable(parsePath(path))
  const standIn = useStable(fallback)
  const value = useReading(coreOf(store), keys)

  const set = useCallback(
    (next: unknown) => {
      if (typeof next !== 'function') return store.set(keys, next)
      store.update((state) => {
        if (standIn !== undefined && readPath(state, keys) === undefined)
          setPath(state, keys, standIn, store.name)
        const core = coreOf(store)
        const [draft, before] = [readPath(state, keys), core.writes]
        const result: unknown = next(draft)
        // `(list) => list.push(item)` and `(set) => set.delete(item)` return what is not meant as the next value.
        const edited =
          isContainer(draft) && (core.writes !== before || /^(undefined|boolean|number)$/.test(typeof result))
        if (!edited) setPath(state, keys, result, store.name)
      }, 'set')
    },
    [store, keys, standIn],
  )
  return [value === undefined ? standIn : value, set]
}
