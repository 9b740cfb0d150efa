import type { ReactNode } from 'react'
import { findRow, rowsOf, type Tables } from '../../../bridge/protocol/tables.ts'
import { noteUntimed } from '../../../bridge/analysis/report/gaps.ts'
import { formatDuration } from '../../widgets/index.ts'
import type { Gesture } from './gestures.ts'
import { paintText, PARTS } from './wording.ts'

const TITLES = {
  handlers: 'The app’s event handlers',
  render: 'React rendering and committing',
  effects: 'The app’s effects',
  browser: 'Style, layout and paint',
}

/** How long an interaction took, and as a bar where that time went. */
export function TimeParts({ interaction, tables }: { interaction: Gesture; tables: Tables }): ReactNode {
  const [{ parts }, paint] = [interaction, paintText(interaction)]
  const trigger = findRow(rowsOf(tables, 'triggers'), interaction.id)
  const untimed = trigger?.untimed && noteUntimed({ triggers: { rows: [trigger], omitted: 0 } })[0]
  if (!parts && !paint) return untimed && <p className="soft renders-time">{untimed}</p>
  return (
    <p className="renders-time">
      {paint && <span className="strong">{paint}</span>}
      {parts && (
        <>
          <span className="renders-parts" aria-hidden="true">
            {PARTS.map(
              (part) =>
                parts[part] > 0 && (
                  <span key={part} data-part={part} style={{ flexGrow: 100 * parts[part] }} />
                ),
            )}
          </span>
          <span className="soft renders-legend">
            {PARTS.map((part) => (
              <span key={part} data-part={part} title={TITLES[part]}>
                {part} {formatDuration(parts[part])}{' '}
              </span>
            ))}
          </span>
        </>
      )}
    </p>
  )
}
