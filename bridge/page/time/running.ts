// The extension's page script is in every page, so it has only this. The stopwatch itself comes with the agent.
import type { ReactWork } from './react-work.ts'
import type { Period, Timing } from './timing.ts'

export interface RunningStopwatch {
  readonly work: ReactWork
  /** Those who have joined it, from any copy of the package. */
  users: number
  /** Called at an interaction's first update. */
  time(event?: Event): Timing
  /** Called inside a commit. */
  onCommit(timing: Timing): void
  /** The interactions that began in a period, or that React or the browser worked for in it. */
  timingsIn(period: Period): Set<Timing>
  stop(): void
}

export const STOPWATCH = Symbol.for('storelens.stopwatch.1')
export const shared = globalThis as { [STOPWATCH]?: RunningStopwatch }

/** There is one while updates are traced, in a browser that has the APIs. */
export const runningStopwatch = (): RunningStopwatch | undefined => shared[STOPWATCH]
