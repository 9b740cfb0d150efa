import {
  addCleanup,
  applyChange,
  checkNumber,
  coreOf,
  createSignal,
  formatPath,
  overlap,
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
import { watchEarlyWrites } from '../storage/early-writes.ts'
import type { Contents } from '../storage/format.ts'
import { LOADING, openSlot, type PersistState } from '../storage/slot.ts'
import type { StringStorage } from '../storage/string-storage.ts'
import { merge, unknownAt } from './merge.ts'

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
  /** With `false`, nothing is restored until `restore` is called. */
  autoRestore?: boolean
  /** Hears each failure to read or write. */
  onError?(error: Error): void
}

/** What `persist` returns. */
export interface PersistHandle extends Readable<PersistState> {
  /** Resolves when the state is restored, or has failed to be. It never rejects. */
  readonly ready: Promise<void>
  /** Reads the storage now, and puts this tab's unsaved changes on top of what it holds. It never rejects. */
  restore(this: void): Promise<void>
  /** Writes what is waiting. Resolves when all is written, and rejects if it could not be. */
  flush(this: void): Promise<void>
  /** Removes the stored state and its backups. The store keeps its state, and its next change is stored again. */
  clear(this: void): Promise<void>
  /** Writes what is waiting, and stores nothing after that. */
  stop(this: void): void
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
  const start = base
  /** Whether a restore has been asked for, and whether one has finished. */
  let asked = false
  let inStep = false
  let losses = options.storage?.losses
  /** Whether the storage has lost its keys since this tab last wrote. */
  const wasLost = (): boolean => losses !== options.storage?.losses
  /** The paths that were synced while changes to them waited. Sync may have stopped by the time of the write. */
  let overwritten: Keys[] = []
  let changes = 0
  let heardOtherTabs = false
  /** For contents that this tab knows: its own state at the time, and theirs at the persisted paths. */
  const views = new WeakMap<Contents, { mine: object; view: object; changes?: number; lost?: Keys }>()
  const viewOf = (stored: Contents, fallback: object): object =>
    pick(withDefaults(fallback, stored.state, stored.deleted), paths)

  const early = watchEarlyWrites(core, (path) => paths.some((own) => overlap(own, path)) && slot.markDirty())
  const withEarlyWrites = (state: object): object => unknownAt(state, [...early.paths.values()])

  function endEarlyWrites(): void {
    inStep = true
    early.stop()
    early.paths.clear()
  }

  const lostError = (path?: Keys): Error | undefined =>
    path &&
    new Error(
      `storelens: a change at "${formatPath(path)}" is not in "${key}": another tab removed or replaced what it changed.`,
    )

  function restore(stored: Contents | undefined, unusable: boolean): Error | undefined {
    if (stoppedAt || !asked || (inStep && unusable)) return
    const [mine, agreed, isFirst] = [live(), withEarlyWrites(base), !inStep]
    coordination.hasRestored = true
    endEarlyWrites()
    base = stored ? shareEqual(base, viewOf(stored, isFirst ? start : defaults)) : defaults
    if (stored) views.set(stored, { mine: base, view: base })
    else if (isFirst || wasLost()) return void (sameValue(mine, defaults) || slot.markDirty())
    for (const listener of restoreListeners) listener(base, paths)
    const present = core.present()
    const lost: Keys[] = []
    const merged = merge(agreed, mine, base, isFirst ? undefined : lost)
    // Sync may already have brought what is stored.
    const next = graft(present, graft(merged, mine, heardOtherTabs ? [...synced] : []), paths)
    applyChange(core, shareEqual(present, next), { action: 'restore', origin: 'persist', args })
    return lostError(lost[0])
  }

  function compose(stored: Contents | undefined, absent: boolean): Contents {
    const mine = live()
    const lost: Keys[] = []
    let view = mine
    // Where another tab has cleared the key, what this one restored from it must not go back in.
    if (stored || (absent && inStep && !wasLost())) {
      const known = views.get(stored!) ?? { mine: base, view: stored ? viewOf(stored, defaults) : defaults }
      view = merge(withEarlyWrites(known.mine), mine, known.view, inStep ? lost : undefined)
    }
    const taken = inStep && view !== mine ? [...overwritten, ...synced] : []
    view = graft(view, mine, taken)
    // Whoever else uses the key may store other paths.
    const foreign = stored?.deleted.filter((gone) => !paths.some((path) => overlap(gone, path)))
    const contents = {
      state: graft(stored?.state ?? {}, view, paths),
      deleted: [...(foreign ?? []), ...deletedPaths(defaults, view)],
    }
    views.set(contents, {
      mine,
      view,
      changes,
      lost: lost.find((path) => !taken.some((own) => startsWith(path, own))),
    })
    return contents
  }

  const signal = createSignal(LOADING, `persist(${core.name})`)
  const slot = openSlot(core, {
    ...options,
    signal,
    key,
    paths,
    live,
    restore,
    compose,
    saved(contents) {
      const { mine, lost, changes: written } = views.get(contents)!
      base = mine
      losses = options.storage?.losses
      if (written === changes) overwritten = []
      return lostError(lost)
    },
    cleared() {
      base = defaults
      if (asked) endEarlyWrites()
      else early.paths.clear()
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
  let resolveReady!: () => void
  const ready = new Promise<void>((resolve) => (resolveReady = resolve))
  function endLoading(): void {
    loading.delete(ready)
    resolveReady()
  }

  async function read(): Promise<void> {
    if (stoppedAt) return
    asked = true
    const reading = slot.read()
    if (reading) {
      loading.add(ready)
      await reading
    }
    endLoading()
  }

  const stop = addCleanup(() => {
    stoppedAt = core.present()
    stopWatching()
    stopOnDispose()
    early.stop()
    slot.stop()
    if (!asked) endLoading()
  })
  const stopOnDispose = core.onDispose(stop)

  if (options.autoRestore === false) loading.add(ready)
  else read()
  const { getState, subscribe } = signal
  return { getState, subscribe, ready, restore: read, flush: slot.flush, clear: slot.clear, stop }
}
