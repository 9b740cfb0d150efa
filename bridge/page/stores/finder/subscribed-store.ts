import { createForeignStore } from '../foreign/foreign-store.ts'
import type { ForeignStore } from '../foreign/types.ts'
import type { Handle } from '../foreign/hook-source.ts'
import { quietly } from '../../agent/quietly.ts'
import { tools } from '../agent-tools.ts'
import type { FinderContext, FoundStore } from './types.ts'

/** As much of a zustand or Redux store as its users show. */
export interface SnapshotSource {
  subscribe(listener: (state?: unknown, previous?: unknown) => void): () => void
  /** Missing in the first releases of zustand 5, where only a listener is told the state. */
  getState?(): unknown
  getInitialState?(): unknown
  /** The object that the app holds. */
  api?: object
}

/** A found store is only read, and `persist` and zundo would be written to. */
const readingTools = { ...tools, listZustandMiddleware: () => undefined }

interface Naming {
  library: string
  /** A subscriber is told of no action, so all changes go by this one. */
  action: string
  nameOf(source: SnapshotSource, state: unknown): string
}

/** Follows a zustand or Redux store, as one more of its subscribers. */
export function followSnapshots(
  { library, action, nameOf }: Naming,
  source: SnapshotSource,
  { registry, isAnnounced }: FinderContext,
): FoundStore | undefined {
  const { subscribe, api } = source
  let heard: unknown
  const getState = source.getState ?? (() => heard)
  const read = (): unknown => getState.call(api)
  const isListedElsewhere = (): boolean =>
    isAnnounced((api as Handle | undefined) ?? { getState }, subscribe) || isAnnounced(undefined, subscribe)
  let store: ForeignStore | undefined

  function list(state: unknown): ForeignStore {
    const name = nameOf(source, state)
    const handle = { getState, subscribe }
    const made = createForeignStore(
      name,
      state,
      {},
      { library, read, handle, invited: true, found: true },
      registry,
    )
    made.activate(readingTools)
    made.reach(handle)
    return made
  }

  if (isListedElsewhere()) return
  if (source.getState) store = list(read())
  const unsubscribe = subscribe.call(api, (state, previous) => {
    quietly(() => {
      heard = state
      if (!store && previous !== undefined && !isListedElsewhere()) store = list(previous)
      if (store && !Object.is(read(), store.shown())) store.record(action, read())
    })
  })
  return {
    isListedElsewhere,
    dispose() {
      unsubscribe()
      store?.dispose()
    },
  }
}
