import type { ReactNode } from 'react'
import { Button } from '../../widgets/index.ts'
import type { Travel } from './use-travel.ts'

export function TravelControls({ travel }: { travel: Travel }): ReactNode {
  const { possible, stops, position, moveTo } = travel
  const last = stops.length - 1
  const stop = stops[position]
  return (
    <span className="travel" role="group" aria-label="Time travel">
      <Button
        icon="back"
        label="Step back"
        title="Step back (←)"
        disabled={!possible || last < 0}
        onClick={() => moveTo(position - 1)}
      />
      <input
        type="range"
        aria-label="Time travel"
        aria-valuetext={
          position === last
            ? 'The present'
            : stop
              ? `After ${stop.source}.${stop.action}`
              : 'The start of the log'
        }
        min={-1}
        max={Math.max(last, 0)}
        value={last < 0 ? 0 : position}
        disabled={!possible || last < 0}
        onChange={(event) => moveTo(event.target.valueAsNumber)}
      />
      <Button
        icon="forward"
        label="Step forward"
        title="Step forward (→)"
        disabled={!possible || last < 0}
        onClick={() => moveTo(position + 1)}
      />
    </span>
  )
}
