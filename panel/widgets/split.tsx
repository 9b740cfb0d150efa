import { useRef, useState, type ReactNode } from 'react'
import { recall, remember } from '../preferences.ts'
import { clampPercent, Sash } from './sash.tsx'
import { isNarrow, useWidth } from './use-width.ts'

interface SplitProps {
  /** The name under which its position is remembered. */
  name: string
  /** The first pane's share at first, in percent. */
  initial?: number
  /** The same where the two are stacked. */
  stackedInitial?: number
  /** Where the two are stacked, the first takes no more of its share than it needs. */
  snug?: boolean
  /** Leaves the second pane out where the two would be stacked. */
  optional?: boolean
  /** Without a second pane, the first takes all the room. */
  children: [ReactNode, ReactNode]
}

/** Two panes side by side, or one above the other where it is narrow. */
export function Split({
  name,
  initial = 55,
  stackedInitial = Math.min(initial, 45),
  snug,
  optional,
  children,
}: SplitProps): ReactNode {
  const box = useRef<HTMLDivElement>(null!)
  const stacked = isNarrow(useWidth(box))
  const [first, second] = optional && stacked ? [children[0]] : children
  const [moved, setMoved] = useState<Record<string, number>>({})
  const preference = `split:${name}${stacked ? ':stacked' : ''}`
  const percent = moved[preference] ?? clampPercent(recall(preference, stacked ? stackedInitial : initial))
  const share = snug && stacked ? { flex: 'none', maxHeight: `${percent}%` } : { flex: `0 0 ${percent}%` }

  return (
    <div ref={box} className={stacked ? 'split stacked' : 'split'}>
      <div className="fill" style={second ? share : undefined}>
        {first}
      </div>
      {second && (
        <>
          <Sash
            label="Resize the panes"
            orientation={stacked ? 'horizontal' : 'vertical'}
            percent={percent}
            bounds={() => box.current.getBoundingClientRect()}
            onMove={(next) => {
              setMoved({ ...moved, [preference]: next })
              remember(preference, next)
            }}
          />
          <div className="fill">{second}</div>
        </>
      )}
    </div>
  )
}
