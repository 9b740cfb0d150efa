import type { Keys } from '../core/data/path.ts'

/** What the features of one store have to know about each other. */
export interface Coordination {
  /** Restores that are under way. Sync and a stored undo history wait for them. */
  loading: Set<Promise<void>>
  /** Whether a restore has finished, so that the state is the one that was stored. */
  hasRestored?: boolean
  /** Told what storage held, without the writes that were made while it loaded. */
  restoreListeners: Set<(stored: object, paths: readonly Keys[]) => void>
  /** Paths that sync keeps equal. Storage must not merge other tabs' changes to them in a second time. */
  synced: Set<Keys>
}

const byStore = new WeakMap<object, Coordination>()

export function coordinationOf(core: object): Coordination {
  if (!byStore.has(core))
    byStore.set(core, { loading: new Set(), restoreListeners: new Set(), synced: new Set() })
  return byStore.get(core)!
}

/** Resolves when the store is restored, also by a `persist` that is called later in the same task. */
export async function restored(core: object): Promise<void> {
  await undefined
  await Promise.all(coordinationOf(core).loading)
}
