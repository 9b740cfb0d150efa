import { isInScope } from '../tracking/cleanups.ts'
import type { StoreCore } from './store-core.ts'
import type { StoreDefinition } from './types.ts'

type Hot = NonNullable<StoreDefinition<object, unknown, unknown>['hot']>
type FindPredecessor = (core: StoreCore) => StoreCore | undefined

/** For `hot: true`. This module is not reloaded with the app's, so it can remember what they made. */
const byName: Record<string, unknown> = {}

let findInProvider: FindPredecessor | undefined

/** Runs a Provider's factory. Many of its stores may have one name, so only the Provider knows which one is replaced. */
export function withPredecessors<Result>(find: FindPredecessor, factory: () => Result): Result {
  const outer = findInProvider
  findInProvider = find
  try {
    return factory()
  } finally {
    findInProvider = outer
  }
}

function findInModule(core: StoreCore, hot: Hot): StoreCore | undefined {
  // webpack's and Turbopack's `data` does not last from one version of a module to the next by itself.
  const isVite = typeof hot === 'object' && !('addDisposeHandler' in hot)
  // A server's stores belong to requests, and a scope's to whatever made the scope.
  if (!isVite && (typeof window === 'undefined' || isInScope())) return undefined
  const data = isVite ? hot.data : byName
  const key = `storelens:${core.name}`
  const old = data[key] as StoreCore | undefined
  data[key] = core
  return old
}

/**
 * Hands the state of the store that the module made before its reload to the new one, and ends the old store.
 * Says whether there was one.
 */
export function takeOver(core: StoreCore, hot: Hot): boolean {
  const old = findInProvider ? findInProvider(core) : findInModule(core, hot)
  if (!old) return false
  const kept = Object.entries(old.present()).filter(([name]) => !core.computed.has(name))
  old.store.dispose()
  core.replace({ ...core.initial, ...Object.fromEntries(kept) }, { action: 'hot reload' })
  return true
}
