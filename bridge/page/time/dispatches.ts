import { listenOnWindow } from '../../protocol/window-events.ts'
import type { Period } from './timing.ts'

const KEPT_STARTS = 20

/** Times the listeners of events. The window is the first to hear one, and the last unless it is stopped on its way. */
export class Dispatches {
  private readonly periods = new WeakMap<Event, Period>()
  private readonly starts: number[] = []
  private readonly stops = new Map<string, (() => void)[]>()

  hear(type: string): void {
    if (!this.stops.has(type))
      this.stops.set(type, [listenOnWindow(type, this.begin, true), listenOnWindow(type, this.end)])
  }

  stop(): void {
    for (const stop of [...this.stops.values()].flat()) stop()
  }

  private readonly begin = (event: Event): void => {
    const from = performance.now()
    this.periods.set(event, { from, to: from })
    if (this.starts.push(from) > KEPT_STARTS) this.starts.shift()
  }

  readonly end = (event: Event): void => {
    const period = this.periods.get(event)
    if (period) period.to = performance.now()
  }

  /** Its end moves on until the event is over. */
  of(event: Event): Period | undefined {
    return this.periods.get(event)
  }

  /** When the first event after a moment began, if one has. */
  firstAfter(moment: number): number | undefined {
    return this.starts.find((start) => start > moment)
  }
}
