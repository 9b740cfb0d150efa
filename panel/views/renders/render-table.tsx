import { useRef, useState, type ReactNode } from 'react'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { formatDuration, formatNumber, formatTime, Table, type Column } from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'
import { keyOf } from './lines.ts'
import { outlineOf, useOutline } from './page-actions.tsx'
import { Askers, Causes, ComponentName, Line, useNarrow, WasteBadge } from './parts.tsx'
import { eventText } from './wording.ts'

const INDENT = 8
const MAX_INDENTS = 4

interface RenderTableProps {
  label: string
  analysis: ViewAnalysis
  lines: readonly LoggedRender[]
  selected?: number
  onSelect: (line: LoggedRender) => void
  /** Enter or a double click. */
  onActivate?: (line: LoggedRender) => void
  /** Makes it a short list for a `Section`. */
  maxRows?: number
  /** Indents each render under the one that dragged it along, which a filter may have hidden. */
  nested?: boolean
}

function indentOf({ above }: LoggedRender): number {
  let depth = 0
  for (; above && depth < MAX_INDENTS; above = above.above) depth++
  return depth * INDENT
}

export function RenderTable({
  label,
  analysis,
  lines,
  selected,
  onSelect,
  onActivate,
  maxRows,
  nested,
}: RenderTableProps): ReactNode {
  const [narrow, outline] = [useNarrow(), useOutline()]
  const { log, interactionsById, findingOf } = analysis
  const beginsCommit = (index: number): boolean => lines[index]!.commit !== lines[index - 1]?.commit
  const indent = (line: LoggedRender) => ({ paddingLeft: nested ? indentOf(line) : 0 })

  function eventOf(line: LoggedRender, index: number): string | undefined {
    const interaction = interactionsById.get(interactionIdOf(line))
    const isNew = beginsCommit(index) || interactionIdOf(lines[index - 1]!) !== interactionIdOf(line)
    return interaction && isNew ? eventText({ ...interaction, times: 1 }) : undefined
  }

  function why(line: LoggedRender, index: number): ReactNode {
    const { row, commit } = line
    const leftOut = commit === lines[index + 1]?.commit ? 0 : commit.total - commit.renders.length
    return (
      <span className="renders-why">
        <Causes causes={row.causes} row={row} />
        <Askers causes={row.causes} log={log} />
        <span className="spacer" />
        {line.weight > 1 && <span className="soft">{formatNumber(line.weight)} times</span>}
        {leftOut > 0 && <span className="soft">+ {formatNumber(leftOut)} left out</span>}
        {!narrow && <WasteBadge render={line} findingOf={findingOf} />}
      </span>
    )
  }

  const twoLines: Column<LoggedRender> = {
    title: 'Render',
    cell: (line, index) => (
      <span className="renders-line" style={indent(line)}>
        <span className="renders-who clip">
          <ComponentName render={line} /> <span className="soft">{eventOf(line, index)}</span>
        </span>
        {why(line, index)}
        <span className="renders-marks">
          <WasteBadge render={line} findingOf={findingOf} />
          <Line place={line.component.source} />
        </span>
      </span>
    ),
  }
  const columns: (Column<LoggedRender> | false)[] = [
    !maxRows && {
      title: 'Commit',
      width: 92,
      optional: 'wide',
      cell: (line, index) => (
        <span className={beginsCommit(index) ? 'renders-figure' : 'soft renders-figure'}>
          {formatTime(line.commit.time)}
        </span>
      ),
    },
    {
      title: 'Event',
      width: '2fr',
      optional: maxRows ? 'wide' : true,
      cell: (line, index) => <span title={eventOf(line, index)}>{eventOf(line, index)}</span>,
    },
    {
      title: 'Component',
      width: '4fr',
      cell: (line) => (
        <span style={indent(line)}>
          <ComponentName render={line} />
        </span>
      ),
    },
    { title: 'Why', width: '6fr', cell: why },
    lines.some(({ component }) => component.source) && {
      title: 'Source',
      width: '2fr',
      optional: maxRows ? true : 'wide',
      cell: ({ component }) => <Line place={component.source} />,
    },
    !maxRows &&
      lines.some(({ row }) => row.duration !== undefined) && {
        title: 'Time',
        width: 60,
        align: 'end',
        optional: 'wide',
        cell: ({ row: { duration } }) =>
          duration !== undefined && <span className="soft">{formatDuration(duration)}</span>,
      },
  ]
  return (
    <Table
      label={label}
      rows={lines}
      columns={narrow ? [twoLines] : columns.filter((column) => !!column)}
      rowHeight={narrow ? 36 : 22}
      rowKey={keyOf}
      rowClass={(_, index) => (index && beginsCommit(index) ? 'renders-first' : undefined)}
      selected={selected}
      onSelect={onSelect}
      onActivate={onActivate}
      onHover={(line) => outline(line && outlineOf([line]))}
      follow={!maxRows}
      headless={!!maxRows || narrow}
      maxRows={maxRows}
    />
  )
}

/** A short list whose renders open somewhere else, by a click or by Enter. The arrow keys only move. */
export function RenderLinks({
  onOpen,
  ...table
}: Omit<RenderTableProps, 'selected' | 'onSelect' | 'onActivate'> & {
  onOpen: (line: LoggedRender) => void
}): ReactNode {
  const [selected, setSelected] = useState<number>()
  const byKey = useRef(false)
  return (
    <div onKeyDownCapture={() => (byKey.current = true)} onClickCapture={() => (byKey.current = false)}>
      <RenderTable
        {...table}
        selected={selected}
        onSelect={(line) => (byKey.current ? setSelected(keyOf(line)) : onOpen(line))}
        onActivate={onOpen}
      />
    </div>
  )
}
