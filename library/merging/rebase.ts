import { applyPatches, type Patch } from '../core/data/patch.ts'
import { startsWith, type Keys } from '../core/data/path.ts'
import { isObject, sameValue } from './same-value.ts'

type Splice = Extract<Patch, { op: 'splice' }>
type Lists = [mine: Patch[], theirs: Patch[]]
/** Which of the two lists a patch is from. */
type Side = 0 | 1

export interface Rebased {
  /** The patches, to apply after `since`. */
  patches: Patch[]
  /** `since`, to apply after the original patches. Both ways end in equal states. */
  since: Patch[]
  /** Where one side overwrote or removed what the other changed. */
  conflicts: Keys[]
  /**
   * The edits of `patches` whose place `since` removed. Also the rows that both sides touched, where one removed the row
   * and added others, since one of those may be that row under a new id.
   */
  lost: Keys[]
}

/**
 * Moves `patches` past `since`, two lists that start from the same state. An edit follows its row through
 * inserts, removals and moves. Where both wrote one path, `patches` wins; an edit inside something that the other
 * side removed or replaced is dropped. Rows inserted at one place by both are all kept: those of `since` come
 * first, unless `leading`.
 */
export function rebase(patches: readonly Patch[], since: readonly Patch[], leading = false): Rebased {
  const conflicts: Keys[] = []
  const lost: Keys[] = []
  /** Edits whose row the other side took out, which it may have put back elsewhere. */
  const strays: { side: Side; patch: Patch; depth: number; row: unknown; edited: unknown }[] = []
  const removedByBoth = new Map<unknown, Keys>()
  const originals = new Map<unknown, unknown>()
  const originalOf = (row: unknown): unknown => originals.get(row) ?? row

  /** `a` as it applies after `b`. */
  function after(a: Patch, b: Patch, side: Side): Patch[] {
    const depth = b.path.length
    if (startsWith(a.path, b.path)) {
      const inside = a.path.length > depth
      if (b.op === 'splice') {
        if (inside) return followRow(a, b)
        if (a.op === 'splice') return afterSplice(a, b, side)
      } else if (inside || a.op === 'splice') return drop(a, !side)
      else if (a.op === 'set' ? b.op === 'set' && sameValue(a.value, b.value) : b.op === 'delete') return []
      else if (side) return drop(a)
      else if (b.op === 'set') return [{ ...a, previous: b.value, ...(a.op === 'set' && { existed: true }) }]
      else return [{ ...a, previous: undefined, existed: false } as Patch]
    }
    if (!startsWith(b.path, a.path)) return [a]

    // `b` changed something that `a` takes out, and a patch has to hold what it replaces.
    const outer = a.path.length
    if (a.op !== 'splice') return [{ ...a, previous: edit(a.previous, b, outer) }]
    const offset = (b.path[outer] as number) - a.index
    if (offset < 0 || offset >= a.removed.length) return [a]
    const row = originalOf(a.removed[offset])
    const edited = edit(a.removed[offset], b, outer + 1)
    if (isObject(edited)) originals.set(edited, row)
    strays.push({ side: +!side as Side, patch: b, depth: outer + 1, row, edited })
    return [{ ...a, removed: a.removed.with(offset, edited) }]
  }

  function drop({ path }: Patch, isLost?: boolean): Patch[] {
    conflicts.push(path)
    if (isLost) lost.push(path)
    return []
  }

  function afterSplice(a: Splice, b: Splice, side: Side): Patch[] {
    const [start, end] = [b.index - a.index, b.index + b.removed.length - a.index]
    const left = a.removed.slice(0, Math.max(start, 0))
    const right = a.removed.slice(Math.max(end, 0))
    for (const row of a.removed.slice(left.length, a.removed.length - right.length)) {
      if (isObject(row)) removedByBoth.set(originalOf(row), a.path)
      else conflicts.push(a.path)
    }
    const index = b.index + b.added.length + Math.max(-end, 0)
    // At one index, a plain insert stays in front of the row that the other replaces.
    const order = start || +!a.removed.length - +!b.removed.length || (!side === leading ? 1 : -1)
    const parts =
      order > 0
        ? [
            { ...a, index, removed: right, added: [] },
            { ...a, removed: left },
          ]
        : [{ ...a, index, removed: right }]
    return parts.filter((part) => part.removed.length || part.added.length)
  }

  function cross(mine: readonly Patch[], theirs: readonly Patch[]): Lists {
    if (mine.length === 1 && theirs.length === 1) {
      return [after(mine[0]!, theirs[0]!, 0), after(theirs[0]!, mine[0]!, 1)]
    }
    const moved: Patch[] = []
    for (const patch of mine) {
      let parts = [patch]
      theirs = theirs.flatMap((other) => {
        const result = cross(parts, [other])
        parts = result[0]
        return result[1]
      })
      moved.push(...parts)
    }
    return [moved, theirs as Patch[]]
  }

  if (!patches.length || !since.length) return { patches: [...patches], since: [...since], conflicts, lost }
  const lists = cross(patches.filter(changesValue), since.filter(changesValue))

  /** Where a list puts a row back, if it does. */
  function findRow(side: Side, row: unknown) {
    const at = isObject(row)
      ? lists[side].findLastIndex((p) => p.op === 'splice' && p.added.some((r) => originalOf(r) === row))
      : -1
    const splice = lists[side][at] as Splice | undefined
    return splice && { at, splice, offset: splice.added.findIndex((added) => originalOf(added) === row) }
  }

  /** Makes `patch`, which applies right after `lists[side][at]`, part of the outcome of both lists. */
  function amend(side: Side, at: number, splice: Splice, patch: Patch): void {
    const later = lists[side].splice(at).slice(1)
    const [moved, rest] = side ? cross([patch], later) : (cross(later, [patch]).reverse() as Lists)
    lists[side] = lists[side].concat(splice, rest)
    lists[+!side]!.push(...moved)
  }

  for (const { side, patch, depth, row, edited } of strays.splice(0)) {
    const other = +!side as Side
    const found = !removedByBoth.has(row) && findRow(other, row)
    if (found) {
      const { at, splice, offset } = found
      const path = [...splice.path, splice.index + offset, ...patch.path.slice(depth)]
      amend(other, at, { ...splice, added: splice.added.with(offset, edited) }, { ...patch, path })
    } else drop(patch, !side || addsRows(patches))
  }

  // A row that both moved is kept once, and one that either deleted stays deleted.
  for (const [row, path] of [...removedByBoth]) {
    const side = findRow(1, row) ? 1 : 0
    const found = findRow(side, row)
    // Deleting a row that was only moved loses nothing of `since`.
    if (!side || findRow(0, row)) conflicts.push(path)
    if (!found && addsRows([...patches, ...since])) lost.push(path)
    if (!found) continue
    const { at, splice, offset } = found
    const removal = { ...splice, index: splice.index + offset, removed: [splice.added[offset]], added: [] }
    amend(side, at, { ...splice, added: splice.added.toSpliced(offset, 1) }, removal)
  }
  for (const { patch } of strays) drop(patch, true)
  return { patches: lists[0], since: lists[1], conflicts, lost }
}

const addsRows = (patches: readonly Patch[]): boolean =>
  patches.some((patch) => patch.op === 'splice' && patch.added.length)

function followRow(patch: Patch, splice: Splice): Patch[] {
  const depth = splice.path.length
  const index = patch.path[depth] as number
  if (index < splice.index) return [patch]
  if (index < splice.index + splice.removed.length) return []
  return [{ ...patch, path: patch.path.with(depth, index + splice.added.length - splice.removed.length) }]
}

const edit = (value: unknown, patch: Patch, depth: number): unknown =>
  applyPatches(value, [{ ...patch, path: patch.path.slice(depth) }])

/** Swapping data for an equal copy is no reason to drop an edit inside it. */
export const changesValue = (patch: Patch): boolean =>
  !(patch.op === 'set' && patch.existed && sameValue(patch.previous, patch.value))
