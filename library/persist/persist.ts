import {
  addCleanup,
  applyChange,
  checkNumber,
  coreOf,
  createSignal,
  startsWith,
  type AnyStore,
  type CheckedPaths,
  type Keys,
  type PathInput,
  type Readable,
  type Store,
  type StoreWith,
} from '../core/internal.ts'
import { sameValue, shareEqual } from '../merging/same-value.ts'
import { alters, graft, parsePaths, pick } from '../merging/subset.ts'
import { coordinationOf } from '../storage/coordination.ts'
import { deletedPaths, withDefaults } from '../storage/defaults.ts'
import type { Contents } from '../storage/format.ts'
import { LOADING, openSlot, type PersistState } from '../storage/slot.ts'
import type { StringStorage } from '../storage/string-storage.ts'
import { merge } from './merge.ts'

/** The options of `persist`. */
export interface PersistOptions<State = object, Paths extends readonly PathInput[] = readonly PathInput[]> {
  /** The default is `storelens:` and the store's name. */
  key?: string
  /** What to store. The default is the whole state. */
  paths?: CheckedPaths<State, Paths>
  /** The default is `localStorage`. */
  storage?: StringStorage
  /** The version of the state's shape. The default is 0. */
  version?: number
  /** Turns a state of an older version into one of this version. Keys that it leaves out get their defaults. */
  migrate?(state: unknown, fromVersion: number): object | PromiseLike<object>
  /** Milliseconds after the last write at which the stored state is no longer restored. */
  ttl?: number
  /** Changes within this time of the first make one write. The default is 50. */
  delayMs?: number
  /** Hears each failure to read or write. */
  onError?(error: Error): void
}

/** What `persist` returns. */
export interface PersistHandle extends Readable<PersistState> {
  /** Resolves when the state is restored, or has failed to be. It never rejects. */
  readonly ready: Promise<void>
  /** Writes what is waiting. Resolves when all is written, and rejects if it could not be. */
  flush(): Promise<void>
  /** Removes the stored state and its backups. The store keeps its state, and its next change is stored again. */
  clear(): Promise<void>
  /** Writes what is waiting, and stores nothing after that. */
  stop(): void
}

/**
 * Restores a store from a storage, and stores its changes there.
 *
 * @example
 * const saved = persist(cart, { paths: ['items'] })
 */
export function persist<Known, const Paths extends readonly PathInput[]>(
  store: StoreWith<Known>,
  options?: PersistOptions<NoInfer<Known>, Paths>,
): PersistHandle
export function persist<State extends object, Computed, Actions, const Paths extends readonly PathInput[]>(
  store: Store<State, Computed, Actions>,
  options?: PersistOptions<NoInfer<State>, Paths>,
): PersistHandle
export function persist(store: AnyStore, options: PersistOptions = {}): PersistHandle {
  const core = coreOf(store)
  const paths = parsePaths(options.paths)
  for (const name of ['version', 'ttl', 'delayMs'] as const) checkNumber(name, options[name], name === 'ttl')
  const coordination = coordinationOf(core)
  const { loading, restoreListeners, synced } = coordination
  const key = options.key ?? `storelens:${core.name}`
  /** Marks this handle's own change. */
  const args = [key]
  const defaults = pick(core.initial, paths)
  let stoppedAt: object | undefined
  const live = (): object => pick(stoppedAt ?? core.present(), paths)
  /** This tab's state when it last agreed with storage. What differs from it is this tab's to write. */
  let base = live()
  let inStep = false
  /** The paths that were synced while changes to them waited. Sync may have stopped by the time of the write. */
  let overwritten: Keys[] = []
  let changes = 0
  let heardOtherTabs = false
  /** For contents that this tab knows: its own state at the time, and theirs at the persisted paths. */
  const views = new WeakMap<Contents, { mine: object; view: object; changes?: number }>()
  const viewOf = (stored: Contents, fallback: object): object =>
    pick(withDefaults(fallback, stored.state, stored.deleted), paths)

  const signal = createSignal(LOADING, `persist(${core.name})`)
  const slot = openSlot(core, {
    ...options,
    signal,
    key,
    paths,
    live,
    restore(stored) {
      if (stoppedAt) return
      inStep = coordination.hasRestored = true
      const mine = live()
      if (!stored) return void (sameValue(mine, defaults) || slot.markDirty())
      const start = base
      base = shareEqual(start, viewOf(stored, start))
      views.set(stored, { mine: base, view: base })
      for (const listener of restoreListeners) listener(base, paths)
      const present = core.present()
      // After a failed first read, sync may already have brought what is stored.
      const merged = graft(merge(start, mine, base), mine, heardOtherTabs ? [...synced] : [])
      const next = shareEqual(present, graft(present, merged, paths))
      applyChange(core, next, { action: 'restore', origin: 'persist', args })
    },
    compose(stored) {
      const mine = live()
      let view = mine
      if (stored) {
        const known = views.get(stored) ?? { mine: base, view: viewOf(stored, defaults) }
        view = merge(known.mine, mine, known.view)
        if (inStep && view !== mine) view = graft(view, mine, [...overwritten, ...synced])
      }
      // Whoever else uses the key may store other paths.
      const foreign = stored?.deleted.filter(
        (gone) => !paths.some((path) => startsWith(gone, path) || startsWith(path, gone)),
      )
      const contents = {
        state: graft(stored?.state ?? {}, view, paths),
        deleted: [...(foreign ?? []), ...deletedPaths(defaults, view)],
      }
      views.set(contents, { mine, view, changes })
      return contents
    },
    saved(contents) {
      const written = views.get(contents)!
      base = written.mine
      if (written.changes === changes) overwritten = []
    },
  })

  const stopWatching = core.onCommit((change, patches) => {
    if (change.origin === 'travel' || change.args === args) return
    if (!patches.some((patch) => alters(patch, paths, change.previous, change.state))) return
    changes++
    heardOtherTabs ||= change.origin === 'sync'
    if (synced.size) overwritten = [...synced]
    slot.markDirty()
  })
  const stop = addCleanup(() => {
    stoppedAt = core.present()
    stopWatching()
    stopOnDispose()
    slot.stop()
  })
  const stopOnDispose = core.onDispose(stop)

  const started = slot.start()
  if (started) loading.add(started)
  const ready = Promise.resolve(started).then(() => void loading.delete(started!))
  const { getState, subscribe } = signal
  return { getState, subscribe, ready, flush: slot.flush, clear: slot.clear, stop }
}
