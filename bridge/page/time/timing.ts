import type { TimeParts } from '../../protocol/triggers.ts'
import { roundMs, type Untimed } from './clock.ts'

/** A stretch of time, by `performance.now()`. */
export interface Period {
  from: number
  to: number
}

/** Where the time of one interaction went. It is filled in as that becomes known, and holds nothing of the page. */
export class Timing {
  /** When its first update was made. */
  readonly began = performance.now()
  untimed: Untimed | undefined
  /** When its event's listeners ran, if that was seen from the start. */
  dispatch: Period | undefined
  /** The rest of the event's task, in which the browser lays the page out after a click. Its start is set at the paint. */
  aftermath: Period | undefined
  /** The first and the last frame that showed its work. */
  firstPaint: Period | undefined
  lastPaint: Period | undefined
  /** The render of its latest commit, or the last slice of that. */
  lastRender: Period | undefined
  /** From its event to the next paint, as Event Timing has it. */
  reportedMs: number | undefined
  handlers: number | undefined
  render = 0
  effects = 0
  browser: number | undefined
  /** A render of it began before its root was known, so that time would be taken for a handler's. */
  missedRender = false
  readonly listeners: (() => void)[] = []

  /** Without an event, it is the load's, a timer's or a reply's. */
  constructor(readonly event?: { readonly type: string; readonly timeStamp: number }) {}

  private until(paint: Period | undefined): number | undefined {
    return paint && this.event && !this.untimed ? roundMs(paint.to - this.event.timeStamp) : undefined
  }

  get ms(): number | undefined {
    return this.untimed ? undefined : (this.reportedMs ?? this.until(this.firstPaint))
  }

  get settledMs(): number | undefined {
    const settled = this.lastPaint === this.firstPaint ? undefined : this.until(this.lastPaint)
    return settled !== undefined && settled > this.ms! ? settled : undefined
  }

  get parts(): TimeParts | undefined {
    const { handlers, render, effects, browser } = this
    if (handlers === undefined || browser === undefined || this.missedRender || this.untimed) return
    return {
      handlers: roundMs(handlers),
      render: roundMs(render),
      effects: roundMs(effects),
      browser: roundMs(browser),
    }
  }

  changed(): void {
    for (const listener of this.listeners) listener()
  }
}
