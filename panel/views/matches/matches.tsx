import { useMemo, type ReactNode } from 'react'
import { useTable } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import {
  Chip,
  Empty,
  EntryLink,
  Filter,
  formatCount,
  formatNumber,
  formatTime,
  Preview,
  Segments,
  Spacer,
  Split,
  Table,
  Toolbar,
  type Column,
} from '../../widgets/index.ts'
import { MatcherDetails } from './matcher-details.tsx'
import { Outcome } from './outcome.tsx'
import { callsOf, filterMatchers, filterTraces, neverMatchedOf, type MatcherRow, type Trace } from './rows.ts'
import { TraceDetails } from './trace-details.tsx'

const modes = [
  { value: 'traces', label: 'Traces' },
  { value: 'cases', label: 'Cases' },
] as const

const traceColumns: Column<Trace>[] = [
  {
    title: 'Time',
    width: 98,
    optional: true,
    cell: (trace) => <span className="soft">{formatTime(trace.time)}</span>,
  },
  { title: 'Matcher', cell: (trace) => trace.name },
  { title: 'Input', width: '3fr', cell: (trace) => <Preview value={trace.input} /> },
  { title: 'Winner', width: '1.3fr', cell: (trace) => <Outcome trace={trace} /> },
  {
    title: 'Called in',
    width: '1.3fr',
    optional: true,
    cell: ({ entry, component }) => component ?? (entry !== undefined && <EntryLink entry={entry} />),
  },
]

const matcherColumns: Column<MatcherRow>[] = [
  { title: 'Matcher', cell: (row) => row.name, sortBy: (row) => row.name },
  { title: 'Cases', width: 56, align: 'end', cell: (row) => formatNumber(row.caseCount) },
  { title: 'Calls', width: 64, align: 'end', cell: (row) => formatNumber(callsOf(row)), sortBy: callsOf },
  {
    title: 'Never matched',
    width: 108,
    align: 'end',
    cell: (row) => <span className={neverMatchedOf(row) ? 'warn' : 'soft'}>{neverMatchedOf(row)}</span>,
    sortBy: neverMatchedOf,
  },
]

export function Matches(): ReactNode {
  const [{ selected, entry, filter = '' }, setFocus] = useFocus('matches')
  const allTraces = useTable('matches')
  const allMatchers = useTable('matchers')
  const traces = useMemo(() => filterTraces(allTraces, filter, entry), [allTraces, filter, entry])
  const matchers = useMemo(() => filterMatchers(allMatchers, filter), [allMatchers, filter])
  if (!allMatchers.length && !allTraces.length) {
    return (
      <Empty title="No matchers">
        Use a <code>matcher</code> from <code>storelens/match</code>, and each call shows here.
      </Empty>
    )
  }

  // Ids are unique across tables, so the selection says which list shows, and a link needs to set nothing else.
  const matcher = allMatchers.find(({ id }) => id === selected)
  const trace = traces.find(({ id }) => id === selected) ?? traces.at(-1)
  const calls = allMatchers.reduce((sum, row) => sum + callsOf(row), 0)
  const select = ({ id }: { id: number }): void => setFocus({ selected: id })
  const showMode = (mode: string): void =>
    setFocus({
      selected: mode === 'cases' ? (matchers[0] ?? allMatchers[0])?.id : undefined,
      entry: undefined,
    })

  return (
    <>
      <Toolbar label="Matches">
        <Filter label="Filter matches" value={filter} onChange={(text) => setFocus({ filter: text })} />
        <Segments label="Show" value={matcher ? 'cases' : 'traces'} options={modes} onChange={showMode} />
        {entry !== undefined && (
          <Chip onRemove={() => setFocus({ entry: undefined })}>
            <EntryLink entry={entry} />
          </Chip>
        )}
        <Spacer />
        <span className="soft clip">
          {matcher
            ? formatCount(matchers.length, 'matcher')
            : `${traces.length < calls ? `${formatNumber(traces.length)} of ` : ''}${formatCount(Math.max(calls, traces.length), 'match', 'matches')}`}
        </span>
      </Toolbar>
      {matcher ? (
        <Split name="matchers" initial={40}>
          <Table
            label="Matchers"
            rows={matchers}
            columns={matcherColumns}
            rowKey={({ id }) => id}
            selected={matcher.id}
            onSelect={select}
          />
          <MatcherDetails matcher={matcher} />
        </Split>
      ) : trace ? (
        <Split name="matches">
          <Table
            label="Match traces"
            rows={traces}
            columns={traceColumns}
            rowKey={({ id }) => id}
            selected={trace.id}
            onSelect={select}
            follow
          />
          <TraceDetails
            key={trace.id}
            trace={trace}
            onClose={trace.id === selected ? () => setFocus({ selected: undefined }) : undefined}
          />
        </Split>
      ) : (
        <Empty title={allTraces.length ? 'No trace fits the filter' : 'Nothing matched yet'}>
          {!allTraces.length && 'The next call of a matcher shows here.'}
        </Empty>
      )}
    </>
  )
}
