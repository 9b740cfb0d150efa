import type { Period } from './timing.ts'

/** An entry of the Long Animation Frames API, for a frame of over 50 ms. */
export interface LongFrame extends PerformanceEntry {
  /** 0 if nothing was drawn. */
  styleAndLayoutStart: number
  /** Those of over 5 ms. */
  scripts: readonly FrameScript[]
}

export interface FrameScript extends PerformanceEntry {
  invoker: string
  sourceURL: string
  sourceFunctionName: string
}

export const periodOf = ({ startTime, duration }: PerformanceEntry): Period => ({
  from: startTime,
  to: startTime + duration,
})

/** Style, layout and paint, without the callbacks of resize observers, which run among them. */
export function browserTimeOf({ startTime, duration, styleAndLayoutStart, scripts }: LongFrame): number {
  if (!styleAndLayoutStart) return 0
  const callbacks = scripts.filter((script) => script.startTime >= styleAndLayoutStart)
  return startTime + duration - styleAndLayoutStart - callbacks.reduce((sum, one) => sum + one.duration, 0)
}
