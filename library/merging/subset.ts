import {
  ARRAY,
  childOf,
  copyOf,
  emptyLike,
  hasKey,
  kindOf,
  putChild,
  removeChild,
  type Container,
} from '../core/data/container.ts'
import type { Patch } from '../core/data/patch.ts'
import { keyIn, parsePath, readPath, startsWith, type Keys } from '../core/data/path.ts'

// Persist, undo and sync each work on the part of a state that their `paths` option names.

/** Reads a `paths` option. Without one, the only path is the whole state. */
export function parsePaths(paths: unknown): Keys[] {
  if (paths === undefined) return [[]]
  if (Array.isArray(paths)) return paths.map(parsePath)
  throw new Error(`storelens: "paths" has to be a list, such as ['items', 'user.name'].`)
}

/** `target` with what `source` has, or lacks, at the paths. */
export const graft = (target: object, source: object, paths: readonly Keys[]): object =>
  paths.reduce((result, path) => graftPath(result, source, path) as object, target)

/** A state that has only the paths. */
export const pick = (state: object, paths: readonly Keys[]): object => graft({}, state, paths)

function graftPath(target: unknown, source: unknown, path: Keys): unknown {
  const kind = kindOf(source)
  if (!path.length || !kind) return source
  const key = keyIn(source, keyIn(target, path[0]))
  const old = kindOf(target) === kind ? (target as Container) : emptyLike(source as Container)
  const present = hasKey(source as Container, key)
  const child = graftPath(childOf(old, key), childOf(source as Container, key), path.slice(1))
  if (present === hasKey(old, key) && Object.is(child, childOf(old, key))) return old
  if (!present && kind === ARRAY) return old
  const copy = copyOf(old)
  if (present) putChild(copy, key, child)
  else removeChild(copy, key)
  return copy
}

/** Whether a patch of the change from `previous` to `state` altered something at the paths. */
export const alters = (patch: Patch, paths: readonly Keys[], previous: object, state: object): boolean =>
  paths.some(
    (path) =>
      startsWith(patch.path, path) ||
      (startsWith(path, patch.path) && !Object.is(readPath(previous, path), readPath(state, path))),
  )
