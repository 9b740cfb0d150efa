import { hashOf } from '../../bridge/protocol/fingerprint.ts'
import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Counted } from './counter.ts'

export interface Agreement {
  counted: number
  reported: number
  /** Each component of which the two have different numbers. */
  differences: { component: string; counted: number; reported: number }[]
}

/** Compares the counters' renders with the recording's, component by component. */
export function compareCounts({ committed }: Counted, tables: Tables): Agreement {
  const byCode = new Map<number | string, Agreement['differences'][number]>()
  for (const [code, counted] of committed) {
    byCode.set(hashOf(code), { component: code.slice(0, 60).replace(/\s+/g, ' '), counted, reported: 0 })
  }
  for (const { name, source, renders } of rowsOf(tables, 'components')) {
    const key = findRow(rowsOf(tables, 'rawPlaces'), source)?.code?.hash ?? name
    const { counted = 0, reported = 0 } = byCode.get(key) ?? {}
    byCode.set(key, { component: name, counted, reported: reported + renders })
  }
  const all = [...byCode.values()]
  return {
    counted: all.reduce((sum, { counted }) => sum + counted, 0),
    reported: all.reduce((sum, { reported }) => sum + reported, 0),
    differences: all.filter(({ counted, reported }) => counted !== reported),
  }
}
