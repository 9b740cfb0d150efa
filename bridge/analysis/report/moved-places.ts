import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'

type PlaceRow = Row<'places'>

/**
 * After a hot update, earlier renders still name the lines of the old file. This gives each such setter call or
 * element, by its id, as today's script has it. One that has not run since, or that has a look-alike, is left out.
 */
export function findMovedPlaces(tables: Tables): Map<number, PlaceRow> {
  const alike = new Map<string, PlaceRow[]>()
  for (const row of rowsOf(tables, 'places')) {
    const { id, place, script, library, name } = row
    if (!place || !script || library) continue
    const kind = findRow(rowsOf(tables, 'rawPlaces'), id)?.kind
    if (kind !== 'call' && kind !== 'element') continue
    const key = JSON.stringify([kind, place.file, place.column, name])
    if (!alike.get(key)?.push(row)) alike.set(key, [row])
  }
  const moved = new Map<number, PlaceRow>()
  const linesOf = (rows: PlaceRow[], file: string): number =>
    new Set(rows.flatMap(({ script, place }) => (script!.file === file ? place!.line : []))).size
  for (const rows of alike.values()) {
    const newest = rows.at(-1)!
    const today = newest.script!.file
    for (const { id, script } of rows) {
      if (script!.file !== today && linesOf(rows, script!.file) === 1 && linesOf(rows, today) === 1)
        moved.set(id, newest)
    }
  }
  return moved
}
