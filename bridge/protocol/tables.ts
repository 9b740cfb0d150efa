import type { Update } from './client.ts'
import { TABLE_ROWS } from './limits.ts'
import type { Row, TableName } from './topics.ts'

export interface TableData<Name extends TableName> {
  /** In the order of their ids. */
  rows: readonly Row<Name>[]
  /** How many rows are left out: those that a log has dropped, or a table has no room for. */
  omitted: number
}
export type Tables = { [Name in TableName]?: TableData<Name> }

const NO_ROWS: readonly never[] = []

export const rowsOf = <Name extends TableName>(
  tables: Tables | undefined,
  name: Name,
): readonly Row<Name>[] => tables?.[name]?.rows ?? NO_ROWS

/** The position of the first row whose id is at least `id`. */
function positionOf(rows: readonly { id: number }[], id: number): number {
  let [low, high] = [0, rows.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (rows[middle]!.id < id) low = middle + 1
    else high = middle
  }
  return low
}

export function findRow<R extends { id: number }>(
  rows: readonly R[],
  id: number | null | undefined,
): R | undefined {
  const row = id == null ? undefined : rows[positionOf(rows, id)]
  return row?.id === id ? row : undefined
}

function updateRows(held: readonly { id: number }[], update: Update): { id: number }[] {
  const removed = new Set(update.removed)
  // A row that is both removed and sent has come back, as a subscription does under StrictMode.
  const rows = held.filter(({ id }) => !removed.has(id))
  for (const row of [...update.rows].sort((a, b) => a.id - b.id)) {
    const position = positionOf(rows, row.id)
    rows.splice(position, rows[position]?.id === row.id ? 1 : 0, row)
  }
  return rows.slice(positionOf(rows, update.clearedBefore ?? 0))
}

/** Tables that no update names keep their identity, so that their views do not render. */
export function applyUpdates(tables: Tables, updates: readonly Update[]): Tables {
  const next: Record<string, { rows: readonly { id: number }[]; omitted: number }> = { ...tables }
  for (const update of updates) {
    const rows = updateRows(next[update.table]?.rows ?? NO_ROWS, update)
    const excess = Math.max(0, rows.length - TABLE_ROWS)
    next[update.table] = { rows: excess ? rows.slice(excess) : rows, omitted: update.omitted + excess }
  }
  return next as Tables
}
