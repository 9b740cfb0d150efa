import { useMemo, type ReactNode } from 'react'
import { formatDuration, formatNumber, formatTime, Table, type Column } from '../../widgets/index.ts'
import { linesOf, type Line } from './lines.ts'
import { Causes, ComponentName, useOutline, WasteBadge } from './parts.tsx'

const INDENT = 10
const MAX_INDENTS = 6

interface RenderTableProps {
  label: string
  lines: readonly Line[]
  selected?: number
  onSelect: (line: Line) => void
  /** Makes it a short list for a `Section`. */
  maxRows?: number
  /** Indents each render under the one that dragged it along, which a filter may have hidden. */
  nested?: boolean
}

export function RenderTable({
  label,
  lines,
  selected,
  onSelect,
  maxRows,
  nested,
}: RenderTableProps): ReactNode {
  const outline = useOutline()
  const firsts = useMemo(
    () => new Set(lines.filter((line, index) => line.commit !== lines[index - 1]?.commit)),
    [lines],
  )
  const columns: Column<Line>[] = [
    {
      title: 'Commit',
      width: 92,
      optional: true,
      cell: (line) => (
        <span className={firsts.has(line) ? 'renders-figure' : 'soft renders-figure'}>
          {formatTime(line.commit.time)}
        </span>
      ),
    },
    {
      title: 'Component',
      width: '2fr',
      cell: ({ render, depth }) => (
        <span style={{ paddingLeft: nested ? Math.min(depth, MAX_INDENTS) * INDENT : 0 }}>
          <ComponentName render={render} />
        </span>
      ),
    },
    {
      title: 'Why',
      width: '4fr',
      cell: ({ render, commit, position }) => (
        <span className="renders-why">
          <Causes causes={render.causes} />
          {position === linesOf(commit).at(-1)?.position && commit.total > commit.renders.length && (
            <span className="soft">+ {formatNumber(commit.total - commit.renders.length)} left out</span>
          )}
          <WasteBadge render={render} />
        </span>
      ),
    },
  ]
  if (!maxRows && lines.some(({ render }) => render.duration !== undefined)) {
    columns.push({
      title: 'Time',
      width: 60,
      align: 'end',
      optional: true,
      cell: ({ render: { duration } }) =>
        duration !== undefined && <span className="soft">{formatDuration(duration)}</span>,
    })
  }
  return (
    <Table
      label={label}
      rows={lines}
      columns={columns}
      rowKey={(line) => line.key}
      rowClass={(line) => (firsts.has(line) && line !== lines[0] ? 'renders-first' : undefined)}
      selected={selected}
      onSelect={onSelect}
      onHover={(line) => outline(line && { commit: line.commit.id, render: line.position })}
      follow={!maxRows}
      headless={!!maxRows}
      maxRows={maxRows}
    />
  )
}
