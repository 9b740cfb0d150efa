import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Model, ViewId } from './model.ts'
import type { Source } from './source.ts'

const VIEWS_OF_STATE: readonly ViewId[] = ['stores', 'timeline', 'subscriptions']

/** Only a source map tells whose component provides a context, and the page has none. */
const libraryProviders = (tables: Tables): number[] =>
  rowsOf(tables, 'stores').flatMap(({ source }) =>
    findRow(rowsOf(tables, 'places'), source)?.library ? source! : [],
  )

/**
 * Has each page list the app's own context providers as stores, from the moment that a view of state is open. That
 * lasts for the page load, so that a look at another view leaves no hole in the Timeline.
 */
export function followContexts(model: Model): () => void {
  const asked = new Map<string, { request: Source['request']; skip: Set<number> }>()
  let timer: ReturnType<typeof setTimeout> | undefined

  function ask(): void {
    timer = undefined
    const { sources, view } = model.getState()
    for (const key of asked.keys()) if (!sources.some((source) => source.key === key)) asked.delete(key)
    for (const { key, commands, tables, request } of sources) {
      const before = asked.get(key)
      if (!commands.includes('contexts.follow') || !(before || VIEWS_OF_STATE.includes(view))) continue
      const skip = new Set([...(before?.skip ?? []), ...libraryProviders(tables)])
      // A new snapshot comes with a new `request`, and the page may have started afresh.
      if (before?.request === request && before.skip.size === skip.size) continue
      asked.set(key, { request, skip })
      request('contexts.follow', { on: true, skip: [...skip] }).catch(() => {})
    }
  }

  // A first visit passes through Stores on its way to Renders, which is over by the time of the timer.
  const unsubscribe = model.subscribe(() => (timer ??= setTimeout(ask)))
  return () => {
    unsubscribe()
    clearTimeout(timer)
  }
}
