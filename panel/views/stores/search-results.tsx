import type { ReactNode } from 'react'
import type { Output } from '../../../bridge/protocol/topics.ts'
import { useStores } from '../../model/store-names.ts'
import { useNavigate } from '../../model/navigation.ts'
import { useSearch } from '../../model/use-search.ts'
import {
  Empty,
  formatCount,
  matchesFilter,
  Notice,
  PathLink,
  Preview,
  StoreLink,
  Table,
  type Column,
} from '../../widgets/index.ts'

type Hit = Omit<Output<'search'>['hits'][number], 'keys'>

const columns: Column<Hit>[] = [
  { title: 'Store', width: 110, cell: (hit) => <StoreLink store={hit.store} /> },
  { title: 'Path', cell: (hit) => <PathLink store={hit.store} path={hit.path} /> },
  { title: 'Value', cell: (hit) => <Preview value={hit.value} /> },
]

export function SearchResults({ text }: { text: string }): ReactNode {
  const { data, error } = useSearch(text)
  const navigate = useNavigate()
  const byName = useStores().flatMap(({ id: store, name, state, computed }) =>
    [{ name, path: '', value: state }, ...computed.map((own) => ({ ...own, path: own.name }))]
      .filter((candidate) => matchesFilter(text, candidate.name))
      .map(({ path, value }): Hit => ({ store, path, value })),
  )
  const hits = [...byName, ...(data?.hits ?? [])].map((hit, id) => ({ ...hit, id }))
  if (error) return <Notice tone="bad">{error}</Notice>
  return (
    <>
      {data?.complete === false && (
        <Notice tone="warn">
          The search stopped early, after {formatCount(data.hits.length, 'match', 'matches')}. There may be
          more.
        </Notice>
      )}
      {data && !hits.length ? (
        <Empty title="No match">No store, key, path or value holds “{text.trim()}”.</Empty>
      ) : (
        <Table
          label="Search results"
          rows={hits}
          columns={columns}
          rowKey={(hit: Hit & { id: number }) => hit.id}
          onActivate={({ store, path }) => navigate('stores', { selected: store, path })}
        />
      )}
    </>
  )
}
