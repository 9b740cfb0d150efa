import type { Row } from '../../../bridge/protocol/topics.ts'
import { findRow, rowsOf } from '../../../bridge/protocol/tables.ts'
import type { Source } from '../../model/source.ts'
import { storesOf } from '../../model/store-names.ts'
import { matchesFilter, previewText } from '../../widgets/index.ts'

export type Entry = Row<'timeline'>

/** An entry with the source that it is from, or without `entry` the reload between two sources. */
export interface Line {
  key: string
  source: string
  entry?: Entry
  /** On the last of a run of keystrokes in one field. */
  fold?: { key: string; count: number; isOpen: boolean }
}

export const KINDS = {
  all: { label: 'All kinds', has: () => true },
  changes: { label: 'Changes', has: (entry) => entry.kind === 'change' },
  failed: { label: 'Failed', has: (entry) => entry.status === 'failed' },
  pending: { label: 'Pending', has: (entry) => entry.status === 'pending' },
  other: {
    label: 'Events, messages, staged',
    has: (entry) => entry.kind !== 'change' && entry.kind !== 'call',
  },
} satisfies Record<string, { label: string; has: (entry: Entry) => boolean }>

export const lineKey = (source: string, entry: number): string => `${source} ${entry}`

export const fitsFilter = (entry: Entry, filter: string, { tables }: Source): boolean =>
  matchesFilter(
    filter,
    findRow(storesOf(tables), entry.store)?.name,
    `${entry.source}.${entry.action}`,
    entry.kind === 'change' ? '' : entry.kind,
    entry.origin === 'local' ? '' : entry.origin,
    entry.status === 'done' ? '' : entry.status,
    ...entry.paths.map((path) => `${entry.source}.${path}`),
    ...entry.args.map(previewText),
  )

/** A live frame's log follows what was kept of that frame's earlier page loads. */
export function linesOf(
  sources: readonly Source[],
  current: Source,
  wanted: (entry: Entry, source: Source) => boolean,
): Line[] {
  const earlier =
    current.kind === 'live'
      ? sources.filter(({ kind, frame }) => kind === 'earlier' && frame === current.frame)
      : []
  return [...earlier, current].flatMap((source): Line[] => {
    const lines = rowsOf(source.tables, 'timeline')
      .filter((entry) => wanted(entry, source))
      .map((entry) => ({ key: lineKey(source.key, entry.id), source: source.key, entry }))
    return source === current || !lines.length ? lines : [...lines, { key: source.key, source: source.key }]
  })
}
