import { useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable, useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import {
  Button,
  Details,
  Empty,
  Facts,
  Filter,
  formatCount,
  formatNumber,
  LeftOut,
  matchesFilter,
  Section,
  Select,
  Spacer,
  Split,
  Table,
  Toolbar,
  ViewLink,
  type Column,
} from '../../widgets/index.ts'
import { Reads, readText } from '../../widgets/reads.tsx'
import { kindName, subscriberName } from './names.ts'

type Subscription = Row<'subscriptions'>

const READS_IN_ROW = 5

const columns: Column<Subscription>[] = [
  {
    title: 'Subscriber',
    sortBy: subscriberName,
    cell: (row) => <span className={row.label ? 'strong' : 'soft'}>{subscriberName(row)}</span>,
  },
  {
    title: 'Kind',
    width: 90,
    optional: true,
    sortBy: (row) => row.kind,
    cell: (row) => <span className="soft">{kindName(row.kind)}</span>,
  },
  {
    title: 'Listens to',
    width: '2fr',
    cell: ({ reads, inexact }) => (
      <>
        <Reads reads={reads.slice(0, READS_IN_ROW)} />
        {reads.length > READS_IN_ROW && ', …'}
        {inexact && <span className="soft"> (or part of it)</span>}
      </>
    ),
  },
  {
    title: 'Woken',
    width: 72,
    align: 'end',
    sortBy: (row) => row.wakes,
    cell: (row) => formatNumber(row.wakes),
  },
]

function SubscriptionDetails({ row, onClose }: { row: Subscription; onClose: () => void }): ReactNode {
  const renders = row.kind === 'component' && row.label && (
    <ViewLink view="renders" focus={{ filter: row.label.replace(/ key=.*/, '') }}>
      Show in Renders
    </ViewLink>
  )
  return (
    <Details label="Subscription">
      <Section
        title={subscriberName(row)}
        actions={<Button icon="close" label="Close the details" onClick={onClose} />}
      >
        <Facts
          facts={{
            Kind: kindName(row.kind),
            Woken: formatCount(row.wakes, 'time'),
            Renders: renders || undefined,
          }}
        />
      </Section>
      <Section title="Listens to">
        <Reads reads={row.reads} list />
        {row.inexact && (
          <p className="soft">It may read only a part of this: the selector does not tell which.</p>
        )}
        {row.moreReads > 0 && <p className="soft">{formatCount(row.moreReads, 'more path')} left out</p>}
      </Section>
    </Details>
  )
}

export function SubscriptionsView(): ReactNode {
  const [all, stores] = [useTable('subscriptions'), useTable('stores')]
  const [{ selected, filter = '' }, setFocus] = useFocus('subscriptions')
  const [kind, setKind] = useViewState('subscriptions.kind', '')
  const kinds = useMemo(() => [...new Set(all.map((row) => row.kind))].sort(), [all])
  const wantedKind = kinds.includes(kind) ? kind : ''
  const rows = useMemo(
    () =>
      all.filter(
        (row) =>
          (!wantedKind || row.kind === wantedKind || row.id === selected) &&
          (!filter ||
            matchesFilter(
              filter,
              row.label,
              kindName(row.kind),
              ...row.reads.map((read) => readText(stores, read)),
            )),
      ),
    [all, stores, filter, wantedKind, selected],
  )
  const current = findRow(all, selected)

  return (
    <>
      <Toolbar label="Subscriptions">
        <Filter
          label="Filter subscriptions"
          placeholder="Filter by name or path"
          value={filter}
          onChange={(text) => setFocus({ filter: text })}
        />
        <Select
          label="Kind"
          value={wantedKind}
          options={[
            { value: '', label: 'All kinds' },
            ...kinds.map((value) => ({ value, label: kindName(value) })),
          ]}
          onChange={(value) => {
            setKind(value)
            setFocus({ selected: undefined })
          }}
        />
        <Spacer />
        <span className="soft">
          {rows.length < all.length && `${formatNumber(rows.length)} of `}
          {formatCount(all.length, 'subscription')}
        </span>
      </Toolbar>
      <LeftOut table="subscriptions" one="subscription" />
      {rows.length ? (
        <Split name="subscriptions" initial={66}>
          <Table
            label="Subscriptions"
            rows={rows}
            columns={columns}
            sortedBy="Woken"
            rowKey={(row) => row.id}
            selected={selected}
            onSelect={(row) => setFocus({ selected: row.id })}
          />
          {current && <SubscriptionDetails row={current} onClose={() => setFocus({ selected: undefined })} />}
        </Split>
      ) : all.length ? (
        <Empty title="No match">No subscription fits the filter.</Empty>
      ) : (
        <Empty title="Nothing listens yet">
          Each <code>useStore</code>, <code>watch</code>, <code>effect</code> and <code>mount</code> shows
          here with the paths that it read.
        </Empty>
      )}
    </>
  )
}
