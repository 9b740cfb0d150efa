import {
  addCleanup,
  applyChange,
  applyPatches,
  coreOf,
  createSignal,
  diff,
  startsWith,
  type AnyStore,
  type CheckedPaths,
  type Keys,
  type Patch,
  type PathInput,
  type Readable,
  type Store,
  type StoreWith,
} from '../core/internal.ts'
import { changesValue } from '../merging/rebase.ts'
import { isObject, shareEqual } from '../merging/same-value.ts'
import { alters, graft, parsePaths, pick } from '../merging/subset.ts'
import { coordinationOf, restored } from '../storage/coordination.ts'
import { watchEarlyWrites } from '../storage/early-writes.ts'
import { onServer } from '../storage/on-server.ts'
import { watchPageExit } from '../storage/page-exit.ts'
import { overwrites } from './overwrites.ts'
import { createPeer } from './peer.ts'

/** The options of `sync`. */
export interface SyncOptions<State = object, Paths extends readonly PathInput[] = readonly PathInput[]> {
  /** Stores that name one channel are kept equal. The default is the store's name. */
  channel?: string
  /** What to keep equal. The default is the whole state. */
  paths?: CheckedPaths<State, Paths>
}

/** The state of a `sync` handle. */
export interface SyncState {
  readonly status: 'loading' | 'ready' | 'error'
  /** Why other tabs cannot be reached, or which value cannot be sent to them. */
  readonly error: Error | undefined
}

/** What `sync` returns. */
export interface SyncHandle extends Readable<SyncState> {
  /** Resolves when this tab has caught up with the others, or has found none. It never rejects. */
  readonly ready: Promise<void>
  stop(this: void): void
}

/**
 * Keeps a store equal across tabs. Each call is a peer of its own, and on a server it does nothing.
 *
 * @example
 * sync(cart, { paths: ['items'] })
 */
export function sync<Known, const Paths extends readonly PathInput[]>(
  store: StoreWith<Known>,
  options?: SyncOptions<NoInfer<Known>, Paths>,
): SyncHandle
export function sync<State extends object, Computed, Actions, const Paths extends readonly PathInput[]>(
  store: Store<State, Computed, Actions>,
  options?: SyncOptions<NoInfer<State>, Paths>,
): SyncHandle
export function sync(store: AnyStore, options: SyncOptions = {}): SyncHandle {
  const core = coreOf(store)
  const paths = parsePaths(options.paths).map((path): Keys => [...path])
  const signal = createSignal<SyncState>(
    { status: onServer() ? 'ready' : 'loading', error: undefined },
    `sync(${core.name})`,
  )
  const { getState, subscribe } = signal
  if (onServer()) return { getState, subscribe, ready: Promise.resolve(), stop() {} }

  const { loading, restoreListeners, synced } = coordinationOf(core)
  const isSynced = (patch: Patch): boolean => paths.some((path) => startsWith(patch.path, path))
  let peer: ReturnType<typeof createPeer> | undefined
  let stopped = false
  /** Marks the changes that this handle makes. */
  const args: unknown[] = []
  let resolveReady: () => void
  const ready = new Promise<void>((resolve) => (resolveReady = resolve))

  // Until the store is restored, the other tabs are not contacted, and this tab's changes wait.
  let start = pick(core.present(), paths)
  let early: Parameters<NonNullable<typeof peer>['send']>[] | undefined = []
  function onRestore(stored: object, storedPaths: readonly Keys[]): void {
    start = pick(graft(start, stored, storedPaths), paths)
    early = undefined
  }

  const earlyWrites = watchEarlyWrites(core, () => queueMicrotask(sendEarlyWrites))
  function sendEarlyWrites(): void {
    if (!peer || stopped) return
    const present = core.present()
    const patches = overwrites([...earlyWrites.paths.values()], paths, start, present)
    earlyWrites.paths.clear()
    if (patches.length) peer.send('update', patches, present)
  }

  function settle(error = getState().error): void {
    earlyWrites.stop()
    signal.set({ status: error ? 'error' : 'ready', error })
    resolveReady()
  }

  function show(state: object, action: string, patches: Patch[] | undefined): void {
    const present = core.present()
    if (patches?.length === 0) return peer!.share(present)
    const exact = patches?.every((patch) => isSynced(patch) && !patch.path.some(isObject))
      ? patches
      : undefined
    const shown = exact ? applyPatches(present, exact) : shareEqual(present, graft(present, state, paths))
    peer!.share(shown)
    if (shown !== present) applyChange(core, shown, { action, origin: 'sync', args }, exact)
  }

  function connect(): void {
    if (stopped || peer) return
    const present = core.present()
    restoreListeners.delete(onRestore)
    try {
      peer = createPeer({
        channel: options.channel ?? core.name,
        paths,
        start,
        defaults: pick(core.initial, paths),
        commit: () => void core.present(),
        show,
        caughtUp: settle,
        failed: (error) => signal.set({ status: error ? 'error' : 'ready', error }),
      })
    } catch (error) {
      settle(error as Error)
      return stop()
    }
    const live = pick(present, paths)
    const patches = early ? [] : diff(start, shareEqual(start, live)).filter(changesValue)
    if (patches.length) peer.send('update', patches, present)
    for (const change of early ?? []) peer.send(...change)
    early = undefined
    peer.share(present)
    sendEarlyWrites()
  }

  const stops = [
    core.onCommit((change, all) => {
      const { action, origin, previous, state } = change
      if (origin === 'travel' || change.args === args) return
      let patches = all.filter((patch) => alters(patch, paths, previous, state))
      if (!patches.every(isSynced)) patches = diff(pick(previous, paths), pick(state, paths))
      patches = patches.filter(changesValue)
      if (!patches.length) return
      if (peer) peer.send(action, patches, state)
      else early?.push([action, patches, state])
    }),
    // A tab that comes back from the page cache may have missed messages.
    watchPageExit(
      () => {},
      (closing) => closing || peer?.hello(),
    ),
  ]
  const stop = addCleanup(() => {
    core.present()
    if ((early?.length || earlyWrites.paths.size) && !loading.size) connect()
    sendEarlyWrites()
    earlyWrites.stop()
    stopped = true
    for (const end of stops) end()
    for (const path of paths) synced.delete(path)
    restoreListeners.delete(onRestore)
    peer?.close()
    if (getState().status === 'loading') settle()
    resolveReady()
  })
  stops.push(core.onDispose(stop))
  for (const path of paths) synced.add(path)
  restoreListeners.add(onRestore)
  restored(core).then(connect)
  return { getState, subscribe, ready, stop }
}
