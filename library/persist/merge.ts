import {
  ARRAY,
  applyPatches,
  childOf,
  copyOf,
  diff,
  hasKey,
  idOf,
  keysOf,
  kindOf,
  putChild,
  removeChild,
  type Container,
} from '../core/internal.ts'
import { rebase } from '../merging/rebase.ts'
import { hasTwinIn, sameValue, shareEqual } from '../merging/same-value.ts'

/** `theirs`, with the changes that lead from `base` to `mine`. Where both changed one value, `mine` wins. */
export function merge(base: object, mine: object, theirs: object): object {
  return theirs === base ? mine : (mergeValue(base, mine, shareEqual(base, theirs)) as object)
}

function mergeValue(base: unknown, mine: unknown, theirs: unknown): unknown {
  if (Object.is(theirs, base) || sameValue(mine, theirs)) return mine
  if (sameValue(mine, base)) return theirs
  const kind = kindOf(mine)
  if (!kind || kind !== kindOf(base) || kind !== kindOf(theirs)) return mine
  if (kind === ARRAY) {
    const changesTo = (rows: unknown) => diff({ rows: base }, { rows: shareEqual(base, rows) })
    const oldIds = new Set((base as unknown[]).map(idOf))
    const isTheirs = hasTwinIn(theirs as unknown[])
    const own = (mine as unknown[]).filter((row) => oldIds.has(idOf(row)) || !isTheirs(row))
    return applyPatches({ rows: theirs }, rebase(changesTo(own), changesTo(theirs)).patches).rows
  }
  const [old, own, merged] = [base as Container, mine as Container, copyOf(theirs as Container)]
  for (const key of keysOf(old)) if (!hasKey(own, key)) removeChild(merged, key)
  for (const key of keysOf(own)) {
    const [before, child] = [childOf(old, key), childOf(own, key)]
    if (!hasKey(old, key)) putChild(merged, key, child)
    else if (hasKey(merged, key)) putChild(merged, key, mergeValue(before, child, childOf(merged, key)))
    else if (!sameValue(before, child)) putChild(merged, key, child)
  }
  return merged
}
