export { computed } from './computed.ts'
export { effect } from './effect.ts'
export { family, type Family } from './family.ts'
export type { CheckedPath, PathInput, ValueAt } from './path-types.ts'
export { getStore, onStore, type UnknownStore } from './registry.ts'
export { batch } from './scheduler.ts'
export { createScope, type Scope } from './scope.ts'
export { createStore } from './store.ts'
export { trackActions, type ActionStatus, type ActionTracker } from './track-actions.ts'
export type {
  ActionCall,
  Change,
  ComputedValues,
  Middleware,
  Origin,
  Readable,
  SelectOptions,
  Store,
  StoreDefinition,
  WatchOptions,
} from './types.ts'
