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
} from '../core/container.ts'
export { diff, pathsOf } from '../core/diff.ts'
export { applyPatches, invertPatches, type Patch } from '../core/patch.ts'
export { formatPath, normalKey, parsePath, readPath, sameKey, startsWith, type Keys } from '../core/path.ts'
export type { Change, Origin } from '../core/types.ts'
export { shareEqual } from '../core/same-value.ts'
