import {
  ARRAY,
  applyPatches,
  childOf,
  copyOf,
  diff,
  hasKey,
  idOf,
  isContainer,
  keysOf,
  kindOf,
  putChild,
  readPath,
  removeChild,
  type Container,
  type Keys,
  type Patch,
} from '../core/internal.ts'
import { rebase } from '../merging/rebase.ts'
import { hasTwinIn, sameValue, shareEqual } from '../merging/same-value.ts'
import { renamedIds } from './renamed-rows.ts'

type Lists = [base: unknown[], mine: unknown[], theirs: unknown[]]

const DELETED = Symbol()
/** Equal to no value of the app's. */
const UNKNOWN = Symbol()

/**
 * `theirs`, with the changes that lead from `base` to `mine`. Where both changed one value, `mine` wins. With `lost`,
 * an edit inside something that `theirs` no longer has does not bring it back, and its path is added there.
 */
export function merge(base: object, mine: object, theirs: object, lost?: Keys[]): object {
  function mergeValue(base: unknown, mine: unknown, theirs: unknown, path: Keys): unknown {
    if (Object.is(theirs, base) || sameValue(mine, theirs)) return mine
    if (sameValue(mine, base)) return theirs
    const kind = kindOf(mine)
    if (!kind || kind !== kindOf(base)) return mine
    const [old, own] = [base as Container, mine as Container]
    if (kind !== kindOf(theirs)) return lost && isEditOf(old, own) ? (lost.push(path), theirs) : mine
    if (kind === ARRAY) return mergeRows([base, mine, theirs] as Lists, path)

    const merged = copyOf(theirs as Container)
    for (const key of keysOf(old)) if (!hasKey(own, key)) removeChild(merged, key)
    for (const key of keysOf(own)) {
      const other = hasKey(merged, key) ? childOf(merged, key) : DELETED
      const child = hasKey(old, key)
        ? mergeValue(childOf(old, key), childOf(own, key), other, [...path, key])
        : childOf(own, key)
      if (child !== DELETED) putChild(merged, key, child)
    }
    return merged
  }

  function mergeRows(lists: Lists, path: Keys): unknown[] {
    // All three lists get each row's newest id.
    const newIds = new Map(renamedIds(lists[0], lists[2]))
    for (const [old, id] of renamedIds(lists[0], lists[1])) {
      const theirId = newIds.get(old) ?? old
      if (!lists[2].some((row) => idOf(row) === theirId || idOf(row) === id)) lost?.push(path)
      newIds.set(theirId, id).set(old, id)
    }
    const [base, mine, theirs] = lists.map((rows) =>
      rows.map((row) => (newIds.has(idOf(row)) ? { ...(row as object), id: newIds.get(idOf(row)) } : row)),
    ) as Lists
    const changesTo = (rows: unknown) => diff({ rows: base }, { rows: shareEqual(base, rows) })
    const oldIds = new Set(base.map(idOf))
    const isTheirs = hasTwinIn(theirs)
    const own = mine.filter((row) => oldIds.has(idOf(row)) || !isTheirs(row))
    const rebased = rebase(changesTo(own), changesTo(theirs))
    for (const [, ...inner] of rebased.lost) lost?.push([...path, ...inner])
    return applyPatches({ rows: theirs }, rebased.patches).rows
  }

  return theirs === base ? mine : (mergeValue(base, mine, shareEqual(base, theirs), []) as object)
}

/** Whether something of `old` is left in `own`, which is otherwise a new thing in its place. */
const isEditOf = (old: Container, own: Container): boolean =>
  idOf(old) === idOf(own) && keysOf(old).some((key) => sameValue(childOf(old, key), childOf(own, key)))

/** A base for `merge` in which `mine` counts as changed at the paths, whatever it holds there. */
export function unknownAt(base: object, paths: readonly Keys[]): object {
  const patches = paths.flatMap((path): Patch[] => {
    const holder = readPath(base, path.slice(0, -1))
    const value = holder instanceof Set ? path.at(-1) : UNKNOWN
    return isContainer(holder) && !Array.isArray(holder) ? [{ op: 'set', path, value, existed: true }] : []
  })
  // Inner paths first, while their holders are still there.
  return applyPatches(
    base,
    patches.sort((a, b) => b.path.length - a.path.length),
  )
}
