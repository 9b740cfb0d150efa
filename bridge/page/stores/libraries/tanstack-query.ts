import { isContainer, shallowEqual } from '../../../../library/probe/data.ts'
import { quietly } from '../../agent/quietly.ts'
import { dependenciesOf, hasMethods } from '../finder/shapes.ts'
import { childrenOf, describe } from '../../values/describe.ts'
import { MASK } from '../../values/secrets.ts'
import type { FindableLibrary, FinderContext, FoundStore } from '../finder/types.ts'
import { ABSENT, createKeyedStore, type KeysOf } from '../foreign/keyed-store.ts'

interface Query {
  queryKey: unknown
  state: Record<string, unknown>
}
interface CacheEvent {
  type: string
  query: Query
  action?: { type: string; manual?: boolean }
}
interface QueryCache {
  getAll(): Query[]
  subscribe(listener: (event: CacheEvent) => void): () => void
}
interface Observer {
  getCurrentQuery(): Query
  getQueries(): Query[]
}

const DEEPEST = 4
const WIDEST = 20

/** `['todos', { page: 2 }]` is `todos/page=2`. No string is cut or escaped, or a hidden one would not be recognised. */
function spell(part: unknown, hides: FinderContext['hides'], depth = 0): string {
  if (!isContainer(part)) return describe(part).text ?? 'object'
  if (depth > DEEPEST) return '…'
  const isList = Array.isArray(part)
  const children = childrenOf(part, WIDEST + 1).map(([key, child], at) => {
    if (at === WIDEST) return '…'
    if (isList) return spell(child, hides, depth + 1)
    const name = spell(key, hides, depth + 1)
    return `${name}=${hides(name) ? MASK : spell(child, hides, depth + 1)}`
  })
  if (!depth) return children.join('/') || '{}'
  return depth === 1 && !isList && children.length
    ? children.join('&')
    : isList
      ? `(${children.join(',')})`
      : `{${children.join(',')}}`
}

/** A query changes in place, so this is a copy of what a component can get from it. */
function entryOf({ queryKey, state }: Query): object {
  const { data, error, status, fetchStatus, isInvalidated, fetchFailureCount, dataUpdatedAt } = state
  return { data, error, status, fetchStatus, isInvalidated, fetchFailureCount, dataUpdatedAt, queryKey }
}

function actionOf({ type, action }: CacheEvent): string | undefined {
  if (type === 'updated') return action?.manual ? 'setQueryData' : action?.type
  return type === 'added' || type === 'removed' ? type : undefined
}

/** Follows the cache of a TanStack Query client. Listening to a cache starts no fetch and keeps no query alive. */
function followQueries(client: object, { registry, hides }: FinderContext): FoundStore {
  const cache = (client as { getQueryCache(): QueryCache }).getQueryCache()
  const keys = new WeakMap<Query, string>()
  /** By hook: its last result, and the states of its queries then. */
  const lastSeen = new WeakMap<object, { value: unknown; states: unknown[]; unchanged: boolean }>()

  function put(query: Query, action?: string): void {
    let key = keys.get(query)
    if (action === 'removed') {
      keys.delete(query)
      if (key !== undefined) store.put(key, ABSENT, action)
      return
    }
    if (key === undefined) {
      // A query that has been removed can still finish its fetch.
      if (action && action !== 'added') return
      const name = (key = spell(query.queryKey, hides))
      for (let count = 2; store.get(key) !== ABSENT; count++) key = `${name}#${count}`
      keys.set(query, key)
    }
    store.put(key, entryOf(query), action)
  }

  // Each of its hooks subscribes with a callback whose first dependency is its observer, or the cache.
  const keysOf: KeysOf = ({ before, identity, value }) => {
    const observer = dependenciesOf(before)[0] as Observer
    if ((observer as unknown) === cache) return { paths: [[]] }
    const queries = hasMethods(observer, 'getCurrentQuery', 'getOptimisticResult')
      ? [observer.getCurrentQuery()]
      : hasMethods(observer, 'getQueries', 'getOptimisticResult')
        ? observer.getQueries()
        : []
    const paths = queries.flatMap((query) => (keys.has(query) ? [[keys.get(query)]] : []))
    if (!paths.length) return
    // A result also changes when time makes it stale, or the component asks for another key.
    const states = queries.map(({ state }) => state)
    let last = lastSeen.get(identity!)
    if (!last || last.value !== value)
      lastSeen.set(identity!, (last = { value, states, unchanged: shallowEqual(states, last?.states) }))
    return { paths, unchanged: last.unchanged }
  }

  const store = createKeyedStore({ name: 'queries', library: 'tanstack-query' }, keysOf, registry)
  for (const query of cache.getAll()) put(query)
  store.settle()
  const unsubscribe = cache.subscribe((event) => {
    const action = actionOf(event)
    if (action) quietly(() => put(event.query, action))
  })
  return {
    dispose() {
      unsubscribe()
      store.dispose()
    },
  }
}

export const tanstackQuery: FindableLibrary = {
  name: 'tanstack-query',
  inProvider(value) {
    if (!hasMethods(value, 'getQueryCache', 'getMutationCache')) return
    const client = value as object
    return { store: client, follow: (context) => followQueries(client, context) }
  },
}
