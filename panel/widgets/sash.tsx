import type { ReactNode } from 'react'

interface SashProps {
  label: string
  /** The direction of the line itself. */
  orientation: 'vertical' | 'horizontal'
  /** Where it stands, from 0 (left or top) to 100. */
  percent: number
  /** The box that the percentage is of. */
  bounds: () => { left: number; top: number; width: number; height: number }
  onMove: (percent: number) => void
}

const [LEAST, MOST] = [10, 90]
const STEPS: Record<string, number> = {
  ArrowLeft: -3,
  ArrowUp: -3,
  ArrowRight: 3,
  ArrowDown: 3,
  Home: -100,
  End: 100,
}

export const clampPercent = (percent: number): number => Math.max(LEAST, Math.min(MOST, percent))

/** A line that is dragged, or moved by arrow keys, to resize what is on its two sides. */
export function Sash({ label, orientation, percent, bounds, onMove }: SashProps): ReactNode {
  return (
    <div
      className="sash"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(percent)}
      onPointerDown={(event) => {
        event.preventDefault()
        event.currentTarget.setPointerCapture(event.pointerId)
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return
        const box = bounds()
        const share =
          orientation === 'vertical'
            ? (event.clientX - box.left) / box.width
            : (event.clientY - box.top) / box.height
        onMove(clampPercent(share * 100))
      }}
      onKeyDown={(event) => {
        const step = STEPS[event.key]
        if (!step) return
        event.preventDefault()
        onMove(clampPercent(percent + step))
      }}
    />
  )
}
