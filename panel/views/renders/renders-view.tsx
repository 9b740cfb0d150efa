import { useEffect, type ReactNode } from 'react'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { useCan, useTable, useViewState } from '../../model/hooks.ts'
import { useFocus } from '../../model/navigation.ts'
import {
  Chip,
  Empty,
  EntryLink,
  Filter,
  formatCount,
  formatNumber,
  Segments,
  Toolbar,
} from '../../widgets/index.ts'
import { useAnalysis, type ViewAnalysis } from './analysis.ts'
import { keyOf } from './lines.ts'
import { Log } from './log.tsx'
import { MapsNotice, Notices } from './notices.tsx'
import { Overview } from './overview.tsx'
import { PageControls } from './page-actions.tsx'
import { Measured } from './parts.tsx'
import { Picked } from './picked.tsx'
import { Ranking } from './ranking.tsx'

const MODES = [
  { value: 'overview', label: 'Overview' },
  { value: 'log', label: 'Log' },
  { value: 'waste', label: 'Avoidable' },
  { value: 'ranking', label: 'Ranking' },
  { value: 'picked', label: 'Picked' },
] as const
type Mode = (typeof MODES)[number]['value']

const isLog = (mode: Mode): boolean => mode === 'log' || mode === 'waste'

export function RendersView(): ReactNode {
  const analysis = useAnalysis()
  const [status] = useTable('renderStatus')
  const [{ filter = '', entry }, setFocus] = useFocus('renders')
  const [chosenMode, setMode] = useViewState<Mode>('renders.mode', 'overview')
  const [component, setComponent] = useViewState<number | undefined>('renders.component', undefined)
  const [lastPick, setLastPick] = useViewState('renders.lastPick', 0)
  const { picked } = status ?? {}
  // An agent of an older release, and a recording, know only the picked component.
  const hasPick = useCan('renders.picked') && !!picked
  // A link from another view names an entry, which only the log can show.
  const wanted = entry !== undefined && !isLog(chosenMode) ? 'log' : chosenMode
  const mode = wanted === 'picked' && !hasPick ? 'overview' : wanted

  function changeMode(next: Mode): void {
    setMode(next)
    if (!isLog(next)) setFocus({ entry: undefined })
  }
  function showRender(render: LoggedRender): void {
    setMode('log')
    setFocus({ selected: keyOf(render) })
  }
  function showFinding(finding: string): void {
    changeMode('overview')
    setFocus({ finding, selected: undefined })
  }
  function showAll(): void {
    setMode(mode)
    setFocus({ entry: undefined })
  }

  useEffect(() => {
    if (!picked || picked.serial === lastPick) return
    setLastPick(picked.serial)
    setFocus({ filter: '' })
    changeMode(hasPick ? 'picked' : 'ranking')
    setComponent(picked.component)
  })

  return (
    <Measured>
      <Toolbar label="Renders">
        <Segments
          label="Show as"
          value={mode}
          options={hasPick ? MODES : MODES.slice(0, -1)}
          onChange={changeMode}
        />
        <PageControls />
        {mode !== 'picked' && (
          <Filter
            label="Filter renders"
            title={
              mode === 'overview'
                ? 'By event, component or finding'
                : 'By component, key, file, package or cause'
            }
            value={filter}
            onChange={(text) => setFocus({ filter: text })}
          />
        )}
        {entry !== undefined && (
          <Chip onRemove={showAll}>
            Caused by <EntryLink entry={entry} />
          </Chip>
        )}
        {analysis && <Count analysis={analysis} seen={status?.seen} />}
      </Toolbar>
      <Notices analysis={analysis} />
      {!analysis ? (
        <Empty title="Reading the log…" />
      ) : mode === 'overview' ? (
        <Overview analysis={analysis} />
      ) : mode === 'picked' ? (
        <Picked key={picked!.serial} analysis={analysis} onShowRender={showRender} />
      ) : mode === 'ranking' ? (
        <Ranking
          analysis={analysis}
          filter={filter}
          selected={component}
          onSelect={setComponent}
          onShowRender={showRender}
        />
      ) : (
        <Log analysis={analysis} wasteOnly={mode === 'waste'} onFinding={showFinding} />
      )}
      <MapsNotice analysis={analysis} />
    </Measured>
  )
}

/** `seen` is the agent's own count, which one of an older release does not send. */
function Count({
  analysis: { totals, omitted, holes },
  seen,
}: {
  analysis: ViewAnalysis
  seen?: number
}): ReactNode {
  return (
    <span className="soft renders-total">
      {formatCount(seen ?? totals.renders, 'render')}
      {omitted > 0 && <span title={holes.join(' ')}>, {formatNumber(omitted)} not in the log</span>}
    </span>
  )
}
