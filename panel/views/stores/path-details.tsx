import { useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useCopy, useQuery, useRequest, useTable } from '../../model/hooks.ts'
import { useFocus, useNavigate } from '../../model/navigation.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import { useThrottled } from '../../model/use-throttled.ts'
import { keysOf } from '../../../bridge/protocol/spell-path.ts'
import { fetchSource } from '../../values/source-text.ts'
import {
  Button,
  Details,
  EntryLink,
  formatCount,
  formatNumber,
  formatTime,
  Section,
  Table,
  useStoreName,
  ViewLink,
  type Column,
} from '../../widgets/index.ts'
import { isComputed, Reads } from '../../widgets/reads.tsx'
import { kindName, useSubscriberNames } from '../subscriptions/names.ts'

const REFRESH_MS = 500
/** Half a row shows that there are more. The writers leave room for the readers below them. */
const ROWS = { timeline: 4.5, subscriptions: 20.5 }

const writerColumns: Column<Row<'timeline'>>[] = [
  { title: 'Action', cell: (entry) => <EntryLink entry={entry.id} /> },
  {
    title: 'Time',
    width: 104,
    align: 'end',
    cell: (entry) => <span className="soft">{formatTime(entry.time)}</span>,
  },
]

const SubscriberName = ({ row }: { row: Row<'subscriptions'> }): ReactNode => useSubscriberNames()(row)

const readerColumns: Column<Row<'subscriptions'>>[] = [
  {
    title: 'Subscriber',
    cell: (reader) => (
      <>
        <ViewLink view="subscriptions" focus={{ selected: reader.id }} title="Show in Subscriptions">
          <SubscriberName row={reader} />
        </ViewLink>{' '}
        <span className="soft">{kindName(reader.kind)}</span>
      </>
    ),
  },
  {
    title: 'Woken',
    width: 104,
    align: 'end',
    cell: ({ wakes }) => <span className="soft">woken {formatNumber(wakes)}×</span>,
  },
]

function Related<R extends { id: number }>(props: {
  title: string
  view: 'timeline' | 'subscriptions'
  rows: R[] | undefined
  columns: Column<R>[]
  none: string
}): ReactNode {
  const { title, rows, view } = props
  const navigate = useNavigate()
  return (
    <Section title={rows?.length ? `${title} (${formatNumber(rows.length)})` : title} flush={!!rows?.length}>
      {rows?.length ? (
        <Table
          label={title}
          headless
          maxRows={ROWS[view]}
          rows={rows}
          columns={props.columns}
          rowKey={(row) => row.id}
          onActivate={(row) => navigate(view, { selected: row.id })}
        />
      ) : (
        <span className="soft">{rows ? props.none : '…'}</span>
      )}
    </Section>
  )
}

function PathRelations({ store, path }: { store: number; path: string }): ReactNode {
  const [timeline, subscriptions] = [useTable('timeline'), useTable('subscriptions')]
  const version = useThrottled(
    useMemo(() => [timeline, subscriptions], [timeline, subscriptions]),
    REFRESH_MS,
  )
  const keys = keysOf(path)
  const { data, error } = useQuery('trace', keys && { store, path: keys }, version)
  const writers = useMemo(
    () => data?.writers.flatMap((id) => findRow(timeline, id) ?? []).reverse(),
    [data, timeline],
  )
  const readers = useMemo(
    () => data?.readers.flatMap((id) => findRow(subscriptions, id) ?? []),
    [data, subscriptions],
  )
  if (error || !keys) {
    return (
      <p className="section-body soft">
        {error ?? 'This path goes through a key that is an object. Select the Map above it.'}
      </p>
    )
  }
  return (
    <>
      <Related
        title="Written by"
        view="timeline"
        rows={writers}
        columns={writerColumns}
        none="No action in the log wrote here."
      />
      <Related
        title="Read by"
        view="subscriptions"
        rows={readers}
        columns={readerColumns}
        none="Nothing listens here."
      />
    </>
  )
}

function ComputedRelations({
  store,
  computed,
}: {
  store: Row<'stores'>
  computed: Row<'stores'>['computed'][number]
}): ReactNode {
  const readers = useTable('subscriptions').filter(({ reads }) =>
    reads.some((read) => isComputed(read, store, computed.name)),
  )
  return (
    <>
      <Section title={`Reads (ran ${formatCount(computed.runs, 'time')})`}>
        <Reads reads={computed.reads} list />
      </Section>
      <Related
        title="Read by"
        view="subscriptions"
        rows={readers}
        columns={readerColumns}
        none="Nothing listens to it."
      />
    </>
  )
}

/** Who wrote a path and who reads it; for a computed value, what it reads. */
export function PathDetails({ store, path }: { store: Row<'stores'>; path: string }): ReactNode {
  const [, setFocus] = useFocus('stores')
  const [copy, request] = [useCopy(), useRequest()]
  const name = useStoreName(store.id)
  const computed = store.computed.find((other) => other.name === path)
  const actions = path ? (
    <>
      <Button icon="copy" label="Copy path" onClick={() => copy(path, 'the path')} />
      <Button icon="close" label="Show the whole store" onClick={() => setFocus({ path: undefined })} />
    </>
  ) : (
    <Button
      icon="copy"
      label="Copy state"
      onClick={() => copy(fetchSource(store.state, request, 'copy'), 'the state')}
    />
  )
  return (
    <Details label="Writers and readers">
      <Section title={<span className="mono">{path || name}</span>} actions={actions} />
      {computed ? (
        <ComputedRelations store={store} computed={computed} />
      ) : (
        <PathRelations store={store.id} path={path} />
      )}
    </Details>
  )
}
