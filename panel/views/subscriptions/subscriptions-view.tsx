import { useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useTable, useViewState } from '../../model/hooks.ts'
import { useStores } from '../../model/store-names.ts'
import { useFocus } from '../../model/navigation.ts'
import { ReadingMapsNote } from '../../places/places-note.tsx'
import { findRow } from '../../../bridge/protocol/tables.ts'
import {
  Empty,
  Filter,
  formatCount,
  formatNumber,
  LeftOut,
  Select,
  Spacer,
  Split,
  Table,
  Toolbar,
  type Column,
} from '../../widgets/index.ts'
import { Reads } from '../../widgets/reads.tsx'
import { fitsFilter } from './filter.ts'
import { kindName, useSubscriberNames, type NameOf } from './names.ts'
import { SubscriptionDetails } from './subscription-details.tsx'

type Subscription = Row<'subscriptions'>

const READS_IN_ROW = 5

const columnsFor = (nameOf: NameOf): Column<Subscription>[] => [
  {
    title: 'Subscriber',
    width: '2fr',
    sortBy: nameOf,
    cell: (row) => (
      <span className={row.label ? 'strong' : 'soft'} title={nameOf(row)}>
        {nameOf(row)}
      </span>
    ),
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
    width: '3fr',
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

export function SubscriptionsView(): ReactNode {
  const [all, stores] = [useTable('subscriptions'), useStores()]
  const [{ selected, filter = '' }, setFocus] = useFocus('subscriptions')
  const [kind, setKind] = useViewState('subscriptions.kind', '')
  const nameOf = useSubscriberNames()
  const columns = useMemo(() => columnsFor(nameOf), [nameOf])
  const kinds = useMemo(() => [...new Set(all.map((row) => row.kind))].sort(), [all])
  const wantedKind = kinds.includes(kind) ? kind : ''
  const rows = useMemo(
    () =>
      all.filter(
        (row) =>
          (!wantedKind || row.kind === wantedKind || row.id === selected) &&
          (!filter || fitsFilter(filter, `${nameOf(row)} ${kindName(row.kind)}`, row.reads, stores)),
      ),
    [all, stores, filter, wantedKind, selected, nameOf],
  )
  const current = findRow(all, selected)

  return (
    <>
      <Toolbar label="Subscriptions">
        <Filter
          label="Filter subscriptions"
          placeholder="Name or path"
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
      <ReadingMapsNote />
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
          {current && (
            <SubscriptionDetails
              row={current}
              name={nameOf(current)}
              onClose={() => setFocus({ selected: undefined })}
            />
          )}
        </Split>
      ) : all.length ? (
        <Empty title="No match">No subscription fits the filter.</Empty>
      ) : (
        <Empty title="Nothing listens yet">
          A component shows here once it reads a store or one of the app’s contexts.
        </Empty>
      )}
    </>
  )
}
