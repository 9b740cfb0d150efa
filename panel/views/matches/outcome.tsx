import type { ReactNode } from 'react'
import { outcomeOf, type Trace } from './rows.ts'

export function Outcome({ trace }: { trace: Trace }): ReactNode {
  const tone =
    trace.winner !== null
      ? 'good'
      : trace.fallback === 'throw'
        ? 'bad'
        : trace.fallback === 'none'
          ? 'warn'
          : 'soft'
  return <span className={tone}>{outcomeOf(trace)}</span>
}
