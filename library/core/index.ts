export type { Change, Origin } from './data/change.ts'
export type { CheckedPath, PathInput, ValueAt } from './data/path-types.ts'
export { current } from './data/unwrap.ts'
export { cancellable, signalOf, type Cancellable, type CancellableOptions } from './store/cancellable.ts'
export { createStore } from './store/create-store.ts'
export { family, type Family } from './store/family.ts'
export { getStore, onStore, type UnknownStore } from './store/registry.ts'
export { createScope, type Scope } from './store/scope.ts'
export { trackActions, type ActionStatus, type ActionTracker } from './store/track-actions.ts'
export type {
  ActionCall,
  ComputedValues,
  Middleware,
  Store,
  StoreDefinition,
  WatchOptions,
} from './store/types.ts'
export { computed } from './tracking/computed.ts'
export { effect } from './tracking/effect.ts'
export type { Readable } from './tracking/readable.ts'
export { batch } from './tracking/scheduler.ts'
export type { SelectOptions } from './tracking/selector.ts'
