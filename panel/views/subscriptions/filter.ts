import type { ReadRow } from '../../../bridge/protocol/core.ts'
import { isBelow, keysOf } from '../../../bridge/protocol/spell-path.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { isBranch } from '../../../bridge/protocol/value.ts'
import { isComputed, readText } from '../../widgets/reads.tsx'

type Stores = readonly Row<'stores'>[]

/** The reads, and all that the computed values among them read. */
function throughComputed(stores: Stores, reads: readonly ReadRow[]): ReadRow[] {
  const all = new Set(reads)
  for (const read of all) {
    if (read.computed === undefined) continue
    for (const store of stores)
      for (const { name, reads: inner } of store.computed)
        if (isComputed(read, store, name)) for (const next of inner) all.add(next)
  }
  return [...all]
}

function hasTopKey({ state }: Row<'stores'>, path: string): boolean {
  const first = keysOf(path)?.[0]
  return isBranch(state) && state.entries.some(([key]) => `${key}`.toLowerCase() === first)
}

/** Whether a read takes in all of something that holds `path`, which may begin with its store's name. */
function readsParentOf(stores: Stores, read: ReadRow, path: string): boolean {
  const store = findRow(stores, read.store)
  if (!store || read.keysOnly) return false
  if (isBelow(path, readText(stores, read).toLowerCase())) return true
  return read.path ? isBelow(path, read.path.toLowerCase()) : hasTopKey(store, path)
}

/** Each word of the filter is in the subscriber's title or in what it reads, or is a path whose parent it reads. */
export function fitsFilter(
  filter: string,
  title: string,
  ownReads: readonly ReadRow[],
  stores: Stores,
): boolean {
  const reads = throughComputed(stores, ownReads)
  const text = [title, ...reads.map((read) => readText(stores, read))].join('\n').toLowerCase()
  return filter
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word) || reads.some((read) => readsParentOf(stores, read, word)))
}
