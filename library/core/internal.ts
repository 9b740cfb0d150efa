// All that the features may use of the core. The package does not export it.

export type { Change } from './data/change.ts'
export { KEYS, WHOLE } from './data/container-proxy.ts'
export * from './data/container.ts'
export { diff, idOf } from './data/diff.ts'
export { applyPatches, invertPatches, type Patch } from './data/patch.ts'
export type {
  CheckedPath,
  CheckedPaths,
  PathInput,
  ValueAt,
  WithState,
  WithValues,
} from './data/path-types.ts'
export * from './data/path.ts'
export { setPath } from './data/set-path.ts'

export { pathTo } from './drafts/places.ts'
export { contentsOf } from './drafts/slots.ts'

export { activeTracker, track, untracked } from './tracking/active-tracker.ts'
export { addCleanup, inScope, runCleanups, type Cleanups } from './tracking/cleanups.ts'
export { Dependency, anyChanged, valueOrError, type Source } from './tracking/dependency.ts'
export { startEffect } from './tracking/effect.ts'
export { logError, runLogged } from './tracking/log-error.ts'
export { ReadProxy } from './tracking/read-proxy.ts'
export { ReadTracker } from './tracking/read-tracker.ts'
export { sourceOf, type Readable } from './tracking/readable.ts'
export { batch, deferJobs, runJobs } from './tracking/scheduler.ts'
export { TrackedSelector, type SelectOptions, type Selector } from './tracking/selector.ts'
export { createSignal, type Signal } from './tracking/signal.ts'
export { Subscriber } from './tracking/subscriber.ts'
export { Watcher } from './tracking/watcher.ts'

export { currentCallId } from './store/action.ts'
export { applyChange } from './store/apply-change.ts'
export { buildStore } from './store/create-store.ts'
export { warnOnce } from './store/development-checks.ts'
export { withPredecessors } from './store/hot-reload.ts'
export { checkNumber } from './store/option-checks.ts'
export { onCore } from './store/registry.ts'
export { createScope, type Scope } from './store/scope.ts'
export { StoreCore, coreOf, type WriteObserver } from './store/store-core.ts'
export type { AnyStore, ArgumentsOf, Empty, Store, StoreWith, WatchOptions } from './store/types.ts'
