import { useState, type ReactNode } from 'react'
import { baseName } from '../../../bridge/protocol/script-links.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { formatCount, formatDuration, formatTime, Link, Table, type Column } from '../../widgets/index.ts'
import type { ViewAnalysis } from './analysis.ts'

type Frame = Row<'slowFrames'>
const ROWS = 4

function workOf({ script, browser, ms }: Frame): string {
  const drawing = `style, layout and paint ${formatDuration(browser)}`
  if (!script) return browser * 2 > ms ? drawing : 'no script that the browser names'
  const where = [script.name, script.file && baseName(script.file)].filter(Boolean).join(' in ')
  return `${script.invoker}${where && `: ${where}`}, ${formatDuration(script.ms)}; ${drawing}`
}

/** The frames of over 50 ms that no event explains, in one line that opens. */
export function SlowFrames({
  analysis,
  onShow,
}: {
  analysis: ViewAnalysis
  onShow: (interaction: number) => void
}): ReactNode {
  const [isOpen, setIsOpen] = useState(false)
  const frames = rowsOf(analysis.log.tables, 'slowFrames')
  if (!frames.length) return null
  const longest = frames.reduce((most, { ms }) => Math.max(most, ms), 0)
  const columns: Column<Frame>[] = [
    { title: 'At', width: 66, cell: ({ time }) => formatTime(time).slice(0, 8) },
    { title: 'Time', width: 64, align: 'end', cell: ({ ms }) => formatDuration(ms) },
    { title: 'Work', cell: (frame) => <span title={workOf(frame)}>{workOf(frame)}</span> },
    {
      title: 'Renders',
      width: 64,
      cell: ({ trigger = -1 }) =>
        analysis.interactionsById.has(trigger) && <Link onClick={() => onShow(trigger)}>renders</Link>,
    },
  ]
  return (
    <div className="renders-frames">
      <p className="soft renders-footer">
        <Link onClick={() => setIsOpen(!isOpen)}>
          {isOpen ? 'Hide' : 'Show'} {formatCount(frames.length, 'slow frame')} with no event
        </Link>
        , {frames.length > 1 && 'up to '}
        {formatDuration(longest)}
      </p>
      {isOpen && (
        <Table
          headless
          label="Slow frames, the longest first"
          rows={frames.toSorted((a, b) => b.ms - a.ms)}
          columns={columns}
          rowKey={({ id }) => id}
          maxRows={ROWS}
        />
      )}
    </div>
  )
}
