import { realName } from '../../bridge/analysis/report/components.ts'
import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Row } from '../../bridge/protocol/topics.ts'
import { useSource } from './hooks.ts'

type Stores = readonly Row<'stores'>[]

/** A selector has to give the same array for as long as nothing has changed. */
const renamed = new WeakMap<Stores, { places: unknown; stores: Stores }>()

/** The stores, where a context that is named after its provider has that component's name from the source. */
export function storesOf(tables: Tables | undefined): Stores {
  const [rows, places] = [rowsOf(tables, 'stores'), rowsOf(tables, 'places')]
  if (renamed.get(rows)?.places !== places) {
    const stores = rows.map((row) => {
      const name = realName(
        row.name,
        findRow(rowsOf(tables, 'rawPlaces'), row.source),
        findRow(places, row.source),
      )
      return name === row.name ? row : { ...row, name }
    })
    renamed.set(rows, { places, stores })
  }
  return renamed.get(rows)!.stores
}

export const useStores = (): Stores => useSource((source) => storesOf(source?.tables))
