import type { StorePart } from '../../library/probe/types.ts'
import { isObject } from '../values/describe.ts'
import type { Redaction } from '../values/redaction.ts'
import type { ForeignStore } from './foreign.ts'

/** Applies the sanitiser that an app gave to another library's store, once for each state. */
export function createView(redaction: Redaction): (store: StorePart, state: unknown) => unknown {
  const viewsByStore = new WeakMap<StorePart, WeakMap<object, unknown>>()
  return (store, state) => {
    const { sanitize } = store as ForeignStore
    if (!sanitize) return state
    const views = viewsByStore.get(store) ?? new WeakMap<object, unknown>()
    viewsByStore.set(store, views)
    if (isObject(state) && views.has(state)) return views.get(state)
    let view: unknown
    try {
      view = sanitize(state as object)
    } catch {
      view = 'The state is hidden, because its sanitiser threw.'
    }
    redaction.learnSanitized(state, view)
    if (isObject(state)) views.set(state, view)
    return view
  }
}
