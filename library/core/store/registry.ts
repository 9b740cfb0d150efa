import { WeakList } from '../data/weak-list.ts'
import { addCleanup, inScope } from '../tracking/cleanups.ts'
import { runLogged } from '../tracking/log-error.ts'
import type { StoreCore } from './store-core.ts'
import type { Empty, Store } from './types.ts'

/** A bundler drops `liveCores` when nothing looks stores up, and this list with it. */
let cores: WeakList<StoreCore> | undefined
const listeners = new Set<(core: StoreCore) => void>()

export function addToRegistry(core: StoreCore): void {
  if (cores) {
    cores.add(core)
    core.onDispose(() => cores!.delete(core))
  }
  for (const listener of [...listeners]) listener(core)
}

function openRegistry(): () => StoreCore[] {
  cores = new WeakList()
  return () => cores!.values()
}

export const liveCores = /* @__PURE__ */ openRegistry()

/** Hears of the stores that are made from now on. */
export function onCore(listener: (core: StoreCore) => void): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

/**
 * The newest live store of a name, but never one that a `createStoreContext` factory made.
 * Pass the store's type to get it back typed: `getStore<typeof cart>('cart')`.
 */
export function getStore<Found extends Pick<Store, 'name'> = UnknownStore>(name: string): Found | undefined {
  return liveCores().findLast((core) => !core.hidden && core.name === name)?.store as Found | undefined
}

/** A store of which nothing is known but that it is one. */
export type UnknownStore = Store<
  Record<string, unknown>,
  Empty,
  Record<string, (...args: unknown[]) => unknown>
>

/**
 * Calls `listener` with each store, present and future. What it attaches ends with that store.
 * Returns the function that stops it hearing of more.
 *
 * @example
 * onStore((store) => store.onChange((change) => console.log(change.store, change.action)))
 */
export function onStore(listener: (store: UnknownStore) => unknown): () => void {
  const hear = (core: StoreCore): void =>
    runLogged(() => inScope(core.attached, () => listener(core.store as UnknownStore)))
  const present = liveCores()
  const stop = addCleanup(onCore(hear))
  present.forEach(hear)
  return stop
}
