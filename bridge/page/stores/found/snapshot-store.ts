import { fieldOf, isRecord } from '../../values/read.ts'
import { createForeignStore, type ForeignStore } from '../foreign-store.ts'
import type { Handle } from '../hook-source.ts'
import { attempt } from '../options.ts'
import { tools } from '../tools/index.ts'
import type { SnapshotSource } from '../../react/store-sightings.ts'
import type { Finding, Found } from './found.ts'

const KEYS_IN_NAME = 3
/** A subscriber is told of no action. Wrapping `dispatch` would give `useDispatch` a new function, and run effects again. */
const ACTIONS = { zustand: 'setState', redux: '(unnamed action)' }
/** A found store is only read, and `persist` and zundo would be written to. */
const readingTools = { ...tools, listZustandMiddleware: () => undefined }

/** The name under which `persist` stores it, or else the first keys of its first state, as `{items, coupon}`. */
function zustandName({ api, getInitialState }: SnapshotSource, state: unknown): string {
  const getOptions = fieldOf(fieldOf(api, 'persist'), 'getOptions')
  const stored = typeof getOptions === 'function' && fieldOf(attempt(getOptions as () => unknown), 'name')
  if (stored && typeof stored === 'string') return stored
  const first = attempt(() => getInitialState?.()) ?? state
  const keys = isRecord(first)
    ? Object.keys(first).filter(
        (key) => /^[a-z$][\w$]*$/i.test(key) && typeof fieldOf(first, key) !== 'function',
      )
    : []
  const named = [...keys.slice(0, KEYS_IN_NAME), ...(keys.length > KEYS_IN_NAME ? ['…'] : [])]
  return keys.length ? `{${named.join(', ')}}` : 'zustand'
}

/** Follows a zustand or Redux store, as one more of its subscribers. */
export function followSnapshots(
  library: 'zustand' | 'redux',
  source: SnapshotSource,
  { outlet, isAnnounced }: Finding,
): Found | undefined {
  const { subscribe, api } = source
  let heard: unknown
  const getState = source.getState ?? (() => heard)
  const read = (): unknown => getState.call(api)
  const isListedElsewhere = (): boolean =>
    isAnnounced((api as Handle | undefined) ?? { getState }, subscribe) || isAnnounced(undefined, subscribe)
  let store: ForeignStore | undefined

  function list(state: unknown): ForeignStore {
    const name = library === 'redux' ? library : zustandName(source, state)
    const handle = { getState, subscribe }
    const made = createForeignStore(
      name,
      state,
      {},
      { library, read, handle, invited: true, found: true },
      outlet,
    )
    made.equip(readingTools)
    made.reach(handle)
    return made
  }

  if (isListedElsewhere()) return
  if (source.getState) store = list(read())
  const unsubscribe = subscribe.call(api, (state, previous) => {
    attempt(() => {
      heard = state
      if (!store && previous !== undefined && !isListedElsewhere()) store = list(previous)
      if (store && !Object.is(read(), store.shown())) store.record(ACTIONS[library], read())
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
