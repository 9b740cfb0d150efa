import { useEffect, useState, type ReactNode } from 'react'
import { useTable } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import {
  Badge,
  Empty,
  Filter,
  formatCharacters,
  formatCount,
  formatNumber,
  matchesFilter,
} from '../../widgets/index.ts'
import { Spacer, Split, Table, Toolbar, type Column } from '../../widgets/index.ts'
import { KeyDetails } from './key-details.tsx'
import { formatMoment, standingOf, type Key } from './standing.ts'

function useNow(): number {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000)
    return () => clearInterval(timer)
  }, [])
  return now
}

const columnsAt = (now: number): Column<Key>[] => [
  {
    title: 'Key',
    width: '2fr',
    sortBy: (row) => row.key,
    cell: (row) => <span className="mono">{row.key}</span>,
  },
  { title: 'Storage', width: 116, optional: true, sortBy: (row) => row.storage, cell: (row) => row.storage },
  {
    title: 'Characters',
    width: 88,
    align: 'end',
    sortBy: (row) => row.contents?.stored?.size ?? 0,
    cell: ({ contents }) => (contents?.stored ? formatNumber(contents.stored.size) : '–'),
  },
  {
    title: 'Written',
    optional: true,
    sortBy: (row) => row.contents?.stored?.savedAt ?? 0,
    cell: ({ contents }) => (
      <span className="soft">
        {contents?.stored?.savedAt ? formatMoment(contents.stored.savedAt, now) : '–'}
      </span>
    ),
  },
  {
    title: 'Status',
    width: 88,
    cell(row) {
      const { word, tone } = standingOf(row)
      return <Badge tone={tone}>{word}</Badge>
    },
  },
]

export function PersistedView(): ReactNode {
  const all = useTable('persisted')
  const [{ selected, filter = '' }, setFocus] = useFocus('persisted')
  const now = useNow()
  const rows = all.filter((row) => matchesFilter(filter, row.key, row.storage, ...row.paths))
  const current = rows.find((row) => row.id === selected) ?? rows.find((row) => !row.history) ?? rows[0]
  const size = all.reduce((sum, row) => sum + (row.contents?.stored?.size ?? 0), 0)

  return (
    <>
      <Toolbar label="Persisted">
        <Filter
          label="Filter keys"
          placeholder="Key or path"
          value={filter}
          onChange={(text) => setFocus({ filter: text })}
        />
        <Spacer />
        <span className="soft">
          {formatCount(all.length, 'key')}, {formatCharacters(size)}
        </span>
      </Toolbar>
      {current ? (
        <Split name="persisted" initial={48}>
          <Table
            label="Persisted keys"
            rows={rows}
            columns={columnsAt(now)}
            rowKey={(row) => row.id}
            selected={current.id}
            onSelect={(row) => setFocus({ selected: row.id })}
          />
          <KeyDetails key={current.id} row={current} now={now} />
        </Split>
      ) : all.length ? (
        <Empty title="No match">No key fits the filter.</Empty>
      ) : (
        <Empty title="Nothing is persisted">
          Call <code>persist(store)</code> on a Storelens store, and what it has saved shows here.
        </Empty>
      )}
    </>
  )
}
