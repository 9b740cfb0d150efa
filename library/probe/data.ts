// The pure functions over state that the devtools share with the library. None of them knows a store.
export {
  childOf,
  hasKey,
  isCollection,
  isContainer,
  keysOf,
  kindOf,
  shallowEqual,
  type Container,
} from '../core/data/container.ts'
export { diff, pathsOf } from '../core/data/diff.ts'
export { applyPatches, invertPatches, type Patch } from '../core/data/patch.ts'
export {
  formatPath,
  normalKey,
  parsePath,
  readPath,
  sameKey,
  startsWith,
  type Keys,
} from '../core/data/path.ts'
export type { Change, Origin } from '../core/data/change.ts'
export { shareEqual } from '../merging/same-value.ts'
