import { useEffect, useMemo, type ReactNode } from 'react'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useCan, useCommand, useTable, useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import {
  Button,
  Chip,
  Empty,
  EntryLink,
  Filter,
  formatCount,
  formatNumber,
  Link,
  matchesFilter,
  Notice,
  Segments,
  Spacer,
  Split,
  Toolbar,
} from '../../widgets/index.ts'
import { CommitDetails } from './commit-details.tsx'
import { byWaste, filterLines, linesOf, wasteOf, type Line } from './lines.ts'
import { Advice } from './parts.tsx'
import { Ranking } from './ranking.tsx'
import { RenderTable } from './render-table.tsx'
import { causeText } from './wording.ts'

const MODES = [
  { value: 'all', label: 'All' },
  { value: 'waste', label: 'Avoidable' },
  { value: 'ranking', label: 'Ranking' },
] as const
type Mode = (typeof MODES)[number]['value']

export function RendersView(): ReactNode {
  const commits = useTable('commits')
  const components = useTable('components')
  const [status] = useTable('renderStatus')
  const [{ filter = '', entry, selected }, setFocus] = useFocus('renders')
  const [chosenMode, setMode] = useViewState<Mode>('renders.mode', 'all')
  const [component, setComponent] = useViewState<number | undefined>('renders.component', undefined)
  const [lastPick, setLastPick] = useViewState('renders.lastPick', 0)
  // A link from another view names an entry, which only the log can show.
  const mode = chosenMode === 'ranking' && entry !== undefined ? 'all' : chosenMode
  const [ranked, wasteOnly] = [mode === 'ranking', mode === 'waste']

  const lines = useMemo(
    () => filterLines(commits, { text: filter, entry, wasteOnly }),
    [commits, filter, entry, wasteOnly],
  )
  const line = useMemo(
    () => commits.flatMap(linesOf).find(({ key }) => key === selected),
    [commits, selected],
  )
  const worstFirst = useMemo(() => [...components].sort(byWaste), [components])
  const listed = worstFirst.filter((row) =>
    matchesFilter(filter, row.name, row.cause && causeText(row.cause)),
  )

  const picked = status?.picked
  useEffect(() => {
    if (!picked || picked.serial === lastPick) return
    setLastPick(picked.serial)
    showComponent(picked.component)
  })

  function showComponent(id: number): void {
    setFocus({ entry: undefined, filter: '' })
    setMode('ranking')
    setComponent(id)
  }
  function showRender({ key }: Line): void {
    if (ranked) setMode('all')
    setFocus({ selected: key })
  }

  const total = components.reduce((sum, row) => sum + row.renders, 0)
  const [worst] = worstFirst
  return (
    <div className={line ? 'fill renders-view with-details' : 'fill renders-view'}>
      <Toolbar label="Renders">
        <Filter
          label="Filter renders"
          title="By component, key, action, path, prop or context"
          value={filter}
          onChange={(text) => setFocus({ filter: text })}
        />
        <Segments
          label="Show as"
          value={mode}
          options={MODES}
          onChange={(next) => {
            setMode(next)
            if (next === 'ranking') setFocus({ entry: undefined })
          }}
        />
        <PageControls status={status} />
        {entry !== undefined && (
          <Chip onRemove={() => setFocus({ entry: undefined })}>
            Caused by <EntryLink entry={entry} />
          </Chip>
        )}
        <Spacer />
        <span className="soft wide-only">
          {!ranked && lines.length < total && `${formatNumber(lines.length)} of `}
          {/* The log also lists what time travel and hot reloads rendered, which the ranking does not count. */}
          {formatCount(ranked ? total : Math.max(total, lines.length), 'render')}
        </span>
      </Toolbar>
      <Notices status={status} minified={components.some((row) => row.minified)} />
      {!ranked && worst && <WorstOffender worst={worst} onShow={showComponent} />}
      {(ranked ? listed : lines).length === 0 ? (
        filter || entry !== undefined ? (
          <Empty title="No render matches">Change the filter to see the others.</Empty>
        ) : wasteOnly && total ? (
          <Empty title="No avoidable renders">Every render in the log was needed.</Empty>
        ) : (
          <Empty title="No renders yet">
            Use the app, and each component that renders shows here with its cause. To see a production
            build’s first renders, reload with the panel open.
          </Empty>
        )
      ) : ranked ? (
        <Ranking components={listed} selected={component} onSelect={setComponent} onShowRender={showRender} />
      ) : (
        <Split name="renders">
          <RenderTable
            label="Renders"
            lines={lines}
            nested={!filter && !wasteOnly}
            selected={line?.key}
            onSelect={showRender}
          />
          {line && (
            <CommitDetails
              key={line.commit.id}
              line={line}
              onSelect={showRender}
              onClose={() => setFocus({ selected: undefined })}
            />
          )}
        </Split>
      )}
    </div>
  )
}

type Status = Row<'renderStatus'> | undefined

function PageControls({ status }: { status: Status }): ReactNode {
  const run = useCommand()
  const disabled = !useCan('renders.pause')
  const { paused = false, picking = false, flashing = false } = status ?? {}
  return (
    <>
      <Button
        icon="pause"
        label="Pause recording renders"
        pressed={paused}
        disabled={disabled}
        onClick={() => run('renders.pause', { on: !paused })}
      />
      <Button
        icon="clear"
        label="Clear renders"
        disabled={disabled}
        onClick={() => run('renders.clear', {})}
      />
      <Button
        icon="pick"
        label="Pick a component on the page"
        pressed={picking}
        disabled={disabled}
        onClick={() => run('renders.pick', { on: !picking })}
      />
      <Button
        icon="flash"
        label="Flash what renders"
        pressed={flashing}
        disabled={disabled}
        onClick={() => run('renders.flash', { on: !flashing })}
      />
    </>
  )
}

function Notices({ status, minified }: { status: Status; minified: boolean }): ReactNode {
  const [dismissed, setDismissed] = useViewState('renders.namesHintDismissed', false)
  return (
    <>
      {status?.picking && (
        <Notice tone="accent">Click a component on the page, or press Escape there.</Notice>
      )}
      {status?.paused && <Notice tone="accent">Paused. Renders are not being recorded.</Notice>}
      {status?.guessing && (
        <Notice tone="warn">
          Storelens cannot read the commits of this React, so it lists only the components that a store told
          to render. It reads React DOM 18 and 19.
        </Notice>
      )}
      {minified && !dismissed && (
        <Notice>
          <span className="renders-grow">
            Names are minified. To keep them, set <code>keepNames: true</code> in the bundler (in Vite, under{' '}
            <code>build.rolldownOptions.output</code>).
          </span>
          <Button icon="close" label="Hide this hint" onClick={() => setDismissed(true)} />
        </Notice>
      )}
    </>
  )
}

function WorstOffender({
  worst,
  onShow,
}: {
  worst: Row<'components'>
  onShow: (id: number) => void
}): ReactNode {
  const [waste] = worst.wastes
  if (!waste) return null
  return (
    <div className="renders-worst">
      <Notice>
        <span className="renders-grow clip">
          <span className="soft">Most waste:</span>{' '}
          <Link title="Show in the ranking" onClick={() => onShow(worst.id)}>
            {worst.name}
          </Link>
          , {formatNumber(wasteOf(worst))} of {formatCount(worst.renders, 'render')}.{' '}
          <span className="soft">
            <Advice findings={waste.findings} name={worst.name} />
          </span>
        </span>
      </Notice>
    </div>
  )
}
