import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react'
import { forgetEarlier } from '../../model/follow-frames.ts'
import { SourceKey, useCan, useCommand, useModel, usePanel, useSource, useTable } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import { useSearch } from '../../model/use-search.ts'
import { ReadingMapsNote } from '../../places/places-note.tsx'
import {
  Button,
  Divider,
  Empty,
  Filter,
  formatCount,
  formatTime,
  LeftOut,
  Notice,
  Select,
  Spacer,
  Split,
  Table,
  Toolbar,
  ViewLink,
  type Column,
} from '../../widgets/index.ts'
import { ActionCell, ChangedCell, OutcomeCell } from './entry-cells.tsx'
import { EntryDetails } from './entry-details.tsx'
import { foldKeystrokes } from './keystrokes.ts'
import { fitsFilter, KINDS, lineKey, linesOf, type Entry, type Line } from './lines.ts'
import { TravelControls } from './travel-controls.tsx'
import { useTravel } from './use-travel.ts'

type Kind = keyof typeof KINDS

const kindOptions = Object.entries(KINDS).map(([value, { label }]) => ({ value: value as Kind, label }))
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 }

/** An entry of an earlier page load links to that load's stores and renders. */
const ofEntry =
  (cell: (entry: Entry, line: Line) => ReactNode, otherwise?: ReactNode) =>
  (line: Line): ReactNode =>
    line.entry ? (
      <SourceKey.Provider value={line.source}>{cell(line.entry, line)}</SourceKey.Provider>
    ) : (
      otherwise
    )

const entryColumnsWith = (toggleFold: (line: Line) => void): Column<Line>[] => [
  {
    title: 'Time',
    width: 98,
    optional: true,
    cell: ofEntry((entry) => <span className="soft entry-time">{formatTime(entry.time)}</span>),
  },
  {
    title: 'Action',
    width: '3fr',
    cell: ofEntry(
      (entry, line) => <ActionCell entry={entry} fold={line.fold} onToggle={() => toggleFold(line)} />,
      'The page loaded again',
    ),
  },
  { title: 'Changed', width: '2fr', cell: ofEntry((entry) => <ChangedCell entry={entry} />) },
  { title: 'Outcome', width: 156, optional: true, cell: ofEntry((entry) => <OutcomeCell entry={entry} />) },
]

export function TimelineView(): ReactNode {
  const [model, run] = [useModel(), useCommand()]
  const latest = { sources: usePanel((state) => state.sources), current: useSource((source) => source)! }
  const [paused, setPaused] = useState<typeof latest>()
  const { sources, current } = paused ?? latest
  const [{ selected, filter = '' }, setFocus] = useFocus('timeline')
  const [earlierKey, setEarlierKey] = useState<string>()
  const [kind, setKind] = useState<Kind>('all')
  const count = useTable('timeline').length
  const select = (id: number | undefined, key?: string): void => {
    setEarlierKey(key)
    setFocus({ selected: id })
  }
  const travel = useTravel(select)
  const found = useSearch(filter).data

  const unfolded = useMemo(() => {
    const deepMatches = new Set(found?.entries)
    return linesOf(
      sources,
      current,
      (entry, source) =>
        KINDS[kind].has(entry) &&
        (!filter || (source === current && deepMatches.has(entry.id)) || fitsFilter(entry, filter, source)),
    )
  }, [sources, current, kind, filter, found])
  const selectedKey = selected === undefined ? earlierKey : lineKey(current.key, selected)
  const [openFolds, setOpenFolds] = useState<string[]>([])
  const shownKey = travel.shown === null ? undefined : lineKey(current.key, travel.shown)
  const lines = useMemo(
    () => foldKeystrokes(unfolded, openFolds, ({ key }) => key === selectedKey || key === shownKey),
    [unfolded, openFolds, selectedKey, shownKey],
  )
  const line = lines.find(({ key }) => key === selectedKey)
  const selectLine = (row: Line): void =>
    row.source === current.key ? select(row.entry?.id) : select(undefined, row.key)
  const entryColumns = entryColumnsWith((row) => {
    const { key, isOpen } = row.fold!
    setOpenFolds(isOpen ? openFolds.filter((other) => other !== key) : [...openFolds, key])
    // A run stays open while one of its earlier entries is selected.
    if (isOpen && line) selectLine(row)
  })

  const jumpTarget = ({ source, entry }: Line): number | undefined =>
    travel.possible && source === current.key && entry && travel.canJumpTo(entry) ? entry.id : undefined
  const jump = (to: Line): void => {
    const id = jumpTarget(to)
    if (id !== undefined) travel.jumpTo(id)
  }
  const jumpButton = (to: Line, showLabel?: boolean): ReactNode =>
    jumpTarget(to) !== undefined && (
      <Button
        icon="history"
        label="Jump here"
        showLabel={showLabel}
        title="Show the app as it was just after this (Enter)"
        onClick={() => jump(to)}
      />
    )
  const columns = travel.possible
    ? [
        ...entryColumns,
        {
          title: 'Jump',
          width: 48,
          cell: (row: Line) => <span className="entry-jump">{jumpButton(row)}</span>,
        },
      ]
    : entryColumns
  const rowClass = ({ source, entry }: Line): string | undefined => {
    if (!entry) return 'entry-reload'
    if (source !== current.key || travel.shown === null || entry.id < travel.shown) return undefined
    if (entry.id === travel.shown) return 'entry-shown'
    return travel.hasUndone(entry) ? 'entry-future' : undefined
  }
  const stepByKey = (event: KeyboardEvent): void => {
    const step = STEPS[event.key]
    if (!step || event.altKey || !travel.possible) return
    event.preventDefault()
    travel.moveTo(travel.position + step)
  }
  const clear = (): void => {
    setPaused(undefined)
    model.update((state) => forgetEarlier(state))
    void run('clear', {})
  }

  return (
    <>
      <Toolbar label="Timeline">
        <Button icon="clear" label="Clear the log" disabled={!useCan('clear')} onClick={clear} />
        {current.kind === 'live' && (
          <Button
            icon="pause"
            label="Hold the list still"
            pressed={!!paused}
            onClick={() => setPaused(paused ? undefined : latest)}
          />
        )}
        <Divider />
        <Filter
          label="Search the timeline"
          placeholder="Search"
          title="By store, action, path or value"
          value={filter}
          onChange={(text) => setFocus({ filter: text })}
        />
        <Select label="Kind" value={kind} options={kindOptions} onChange={setKind} />
        <Spacer />
        <span className="soft wide-only">{formatCount(count, 'entry', 'entries')}</span>
        {current.kind === 'live' && travel.offered && <TravelControls travel={travel} />}
      </Toolbar>
      <ReadingMapsNote />
      <LeftOut table="timeline" one="earlier entry" many="earlier entries" />
      {found?.complete === false && (
        <Notice tone="warn">The search stopped early in very large values. There may be more matches.</Notice>
      )}
      {lines.length ? (
        <Split name="timeline" initial={62}>
          <div className="fill" onKeyDown={stepByKey}>
            <Table
              label="Timeline"
              follow
              rows={lines}
              columns={columns}
              rowKey={(row) => row.key}
              rowClass={rowClass}
              selected={selectedKey}
              onSelect={selectLine}
              onActivate={jump}
            />
          </div>
          {line?.entry && (
            <SourceKey.Provider value={line.source}>
              <EntryDetails
                key={line.source}
                entry={line.entry}
                actions={
                  <>
                    {jumpButton(line, true)}
                    <Button icon="close" label="Close the details" onClick={() => select(undefined)} />
                  </>
                }
              />
            </SourceKey.Provider>
          )}
        </Split>
      ) : count ? (
        <Empty title="No match">No entry fits the filter.</Empty>
      ) : (
        <Empty title="No actions yet">
          Use the app, and each change to a store or a context shows here. For <code>useState</code>, see{' '}
          <ViewLink view="renders" focus={{}}>
            Renders
          </ViewLink>
          .
        </Empty>
      )}
    </>
  )
}
