import { listenOnWindow } from '../../protocol/window-events.ts'
import { DISCRETE_EVENTS } from '../react/triggers.ts'
import { canTime, hasRealClock, LONG_FRAMES, observeEntries, whyUntimed } from './clock.ts'
import { Dispatches } from './dispatches.ts'
import { browserTimeOf, periodOf, type LongFrame } from './long-frames.ts'
import { Paints, soon } from './paints.ts'
import { overlapOf, ReactWork } from './react-work.ts'
import { shared, STOPWATCH, type RunningStopwatch } from './running.ts'
import { Timing, type Period } from './timing.ts'

/** The least that Event Timing reports. */
const THRESHOLD_MS = 16
/** The browser's entries come soon after the paint, so only the newest interactions wait for them. */
const AWAITED = 100
/** The browser blurs each of its times by about this much. */
const BLUR_MS = 0.2

const holds = ({ from, to }: Period, moment: number): boolean =>
  from - BLUR_MS <= moment && moment <= to + BLUR_MS

/** Splits the time of each interaction into handlers, render, effects and the browser's own work. */
class Stopwatch implements RunningStopwatch {
  readonly work = new ReactWork()
  private readonly recent: Timing[] = []
  private readonly dispatches = new Dispatches()
  private readonly paints = new Paints(
    (moment) => this.nextWork(moment),
    (timing) => this.onPainted(timing),
  )
  private readonly stops = [
    observeEntries('event', (entry: PerformanceEventTiming) => this.onEventEntry(entry), {
      durationThreshold: THRESHOLD_MS,
    }),
    observeEntries(LONG_FRAMES, (frame: LongFrame) => this.onLongFrame(frame)),
    listenOnWindow('visibilitychange', () => this.paints.giveUp(), true),
  ]

  users = 0

  constructor() {
    for (const type of DISCRETE_EVENTS) this.dispatches.hear(type)
  }

  stop(): void {
    for (const stop of this.stops) stop()
    this.dispatches.stop()
  }

  /** When the page was first seen to work after a moment. */
  private nextWork(moment: number): number {
    return Math.min(this.work.firstAfter(moment) ?? Infinity, this.dispatches.firstAfter(moment) ?? Infinity)
  }

  time(event?: Event): Timing {
    const timing = new Timing(event && { type: event.type, timeStamp: event.timeStamp })
    if ((timing.untimed = whyUntimed())) return timing
    if (this.recent.push(timing) > AWAITED) this.recent.shift()
    if (!event) return timing
    timing.dispatch = this.dispatches.of(event)
    if (timing.dispatch) queueMicrotask(() => this.afterListener(event, timing))
    else if (event instanceof UIEvent || event.type === 'scroll') this.dispatches.hear(event.type)
    // A move's update is rendered in a later task, so the frame that counts is the one after its commit.
    if (DISCRETE_EVENTS.includes(event.type)) this.paints.await(timing)
    return timing
  }

  /** If the event is over by now, a script dispatched it, and what follows it is that script's. */
  private afterListener(event: Event, timing: Timing): void {
    if (!event.eventPhase) return
    // This has to do for an event that does not get back to the window.
    this.dispatches.end(event)
    const aftermath = (timing.aftermath = { from: 0, to: Infinity })
    soon(() => (aftermath.to = Math.min(aftermath.to, performance.now())))
  }

  onCommit(timing: Timing): void {
    this.work.commitsFor(timing)
    if (timing.event) this.paints.await(timing)
  }

  private setHandlers(timing: Timing, period: Period): void {
    timing.handlers = period.to - period.from - this.work.busyIn(period)
  }

  private onPainted(timing: Timing): void {
    const { dispatch, began, handlers, aftermath, firstPaint } = timing
    if (dispatch && handlers === undefined)
      this.setHandlers(timing, { from: dispatch.from, to: Math.max(dispatch.to, began) })
    if (aftermath && !aftermath.from) {
      aftermath.from = dispatch!.to
      aftermath.to = Math.min(aftermath.to, firstPaint!.from, this.nextWork(aftermath.from + BLUR_MS))
      timing.browser! += Math.max(0, aftermath.to - aftermath.from - this.work.busyIn(aftermath))
    }
    timing.changed()
  }

  /** A `submit` or a `change` has no entry, but runs inside a click or a key that has. */
  private onEventEntry({
    name,
    startTime,
    duration,
    processingStart,
    processingEnd,
  }: PerformanceEventTiming): void {
    const processing = { from: processingStart, to: processingEnd }
    for (const timing of this.recent) {
      if (!timing.event || !holds(processing, timing.began)) continue
      const isOwn = timing.event.type === name && timing.event.timeStamp === startTime
      if (isOwn || timing.reportedMs === undefined) timing.reportedMs = duration
      if (isOwn) this.setHandlers(timing, processing)
      timing.changed()
    }
  }

  timingsIn(period: Period): Set<Timing> {
    const own = this.recent.filter(
      ({ began, firstPaint, lastPaint }) =>
        holds(period, began) ||
        [firstPaint, lastPaint].some((paint) => paint && overlapOf(paint, period) > 0),
    )
    return new Set([...own, ...this.work.timingsIn(period)])
  }

  /** Only here does the browser say when a timer's or a reply's code began. */
  private onLongFrame(frame: LongFrame): void {
    if (!hasRealClock()) return
    const [period, browser] = [periodOf(frame), browserTimeOf(frame)]
    if (frame.styleAndLayoutStart) this.paints.correct(period, browser)
    const committed = this.work.timingsIn(period, true)
    for (const timing of this.timingsIn(period)) {
      const script = frame.scripts.map(periodOf).find((one) => holds(one, timing.began))
      if (script && timing.handlers === undefined) this.setHandlers(timing, script)
      // The app's own animation callbacks may have run before ours.
      const { aftermath } = timing
      if (aftermath?.from && holds(period, aftermath.from)) {
        const next = frame.scripts.find(({ startTime }) => startTime > aftermath.from)?.startTime ?? Infinity
        timing.browser! -= Math.max(0, aftermath.to - next)
        aftermath.to = Math.min(aftermath.to, next)
      }
      if (!timing.event) {
        timing.handlers ??= 0
        timing.browser = (timing.browser ?? 0) + (committed.includes(timing) ? browser : 0)
      }
      timing.changed()
    }
  }
}

/** Keeps the page's stopwatch running, until the returned function is called. */
export function joinStopwatch(): () => void {
  let joined = canTime() ? (shared[STOPWATCH] ??= new Stopwatch()) : undefined
  if (joined) joined.users++
  return () => {
    if (joined && !--joined.users) {
      joined.stop()
      delete shared[STOPWATCH]
    }
    joined = undefined
  }
}
