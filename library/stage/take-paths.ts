import {
  MAP,
  OBJECT,
  SET,
  childOf,
  copyOf,
  formatPath,
  hasKey,
  isContainer,
  keyIn,
  kindOf,
  putChild,
  removeChild,
  startsWith,
  type Container,
  type Keys,
  type Patch,
} from '../core/internal.ts'

const refusal = (path: Keys): Error =>
  new Error(
    `storelens: cannot apply "${formatPath(path)}" alone, because the stage added, moved or removed that row. Apply its whole list.`,
  )

/** Where a staged path was before the patches: its rows may have had other indexes. */
function pathBefore(path: Keys, patches: readonly Patch[]): Keys {
  return patches.reduceRight((keys, patch) => {
    const depth = patch.path.length
    if (patch.op !== 'splice' || keys.length <= depth || !startsWith(keys, patch.path)) return keys
    const index = Number(keys[depth])
    if (index < patch.index) return keys
    if (index >= patch.index + patch.added.length) {
      return keys.with(depth, index - patch.added.length + patch.removed.length)
    }
    throw refusal(path)
  }, path)
}

function blankLike(value: unknown): Container {
  const kind = kindOf(value)
  return kind === OBJECT ? {} : kind === MAP ? new Map() : kind === SET ? new Set() : []
}

function takePath(base: object, staged: object, path: Keys, basePath: Keys): object {
  function graft(into: unknown, from: unknown, depth: number): unknown {
    if (depth === path.length) return from
    const [key, baseKey] = [keyIn(from, path[depth]), keyIn(into, basePath[depth])]
    const isStaged = isContainer(from) && hasKey(from, key)
    const isThere = isContainer(into) && hasKey(into, baseKey)
    if (!isStaged && !isThere) return into
    const inList = Array.isArray(into) || Array.isArray(from)
    if (inList && !(isStaged && isThere && key !== 'length')) throw refusal(path)

    const old = isThere ? childOf(into, baseKey) : undefined
    const child = graft(old, isStaged ? childOf(from, key) : undefined, depth + 1)
    const isLast = depth === path.length - 1
    if (!isLast && child === old) return into
    const copy = isContainer(into) ? copyOf(into) : blankLike(from)
    if (isLast && !isStaged) removeChild(copy, baseKey)
    else putChild(copy, isThere ? baseKey : key, child)
    return copy
  }
  return graft(base, staged, 0) as object
}

/** `base` with the staged values at some paths. `patches` lead from `base` to `staged`. */
export function takePaths(
  base: object,
  staged: object,
  patches: readonly Patch[],
  paths: readonly Keys[],
): object {
  const outermost = paths.filter(
    (path) => !paths.some((other) => other.length < path.length && startsWith(path, other)),
  )
  return outermost.reduce((state, path) => takePath(state, staged, path, pathBefore(path, patches)), base)
}
