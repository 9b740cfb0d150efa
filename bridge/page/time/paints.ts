import { whyUntimed } from './clock.ts'
import type { Period, Timing } from './timing.ts'

/** A frame, from its animation callbacks until it was painted. */
interface Paint extends Period {
  readonly timings: readonly Timing[]
  /** What its interactions have been charged for it. */
  browser?: number
}

/** The browser's own entry for a frame comes within so many more. */
const KEPT_PAINTS = 20

/** Runs a task ahead of the app's where it can. A timer could be held back. */
export function soon(task: () => void): void {
  const { scheduler } = globalThis as {
    scheduler?: { postTask?(task: () => void, options: object): unknown }
  }
  if (scheduler?.postTask) return void scheduler.postTask(task, { priority: 'user-blocking' })
  const { port1, port2 } = new MessageChannel()
  port1.onmessage = () => (port1.close(), task())
  port2.postMessage(0)
}

/** Times the frames that show an event's work. */
export class Paints {
  private waiting = new Set<Timing>()
  private readonly recent: Paint[] = []

  /** `nextWork` gives when the page was first seen to work after a moment, by which time a frame was over. */
  constructor(
    private readonly nextWork: (moment: number) => number,
    private readonly onPainted: (timing: Timing) => void,
  ) {}

  /** The next frame shows some of this one's work. */
  await(timing: Timing): void {
    if (timing.untimed || this.isSpoilt(timing)) return
    if (!this.waiting.size) requestAnimationFrame(() => this.onFrame())
    this.waiting.add(timing)
  }

  /** The tab was hidden, so its next frame may be minutes away. */
  giveUp(): void {
    for (const timing of this.waiting) if (this.isSpoilt(timing)) this.waiting.delete(timing)
  }

  /** One that has had its first paint keeps the times that it has. */
  private isSpoilt(timing: Timing): boolean {
    const untimed = whyUntimed()
    if (untimed && !timing.firstPaint) {
      timing.untimed = untimed
      timing.changed()
    }
    return !!untimed
  }

  private onFrame(): void {
    this.giveUp()
    if (!this.waiting.size) return
    const from = performance.now()
    const paint: Paint = { from, to: from, timings: [...this.waiting] }
    this.waiting = new Set()
    if (this.recent.push(paint) > KEPT_PAINTS) this.recent.shift()
    soon(() => {
      if (paint.browser !== undefined || paint.timings.filter((timing) => this.isSpoilt(timing)).length)
        return
      const to = Math.min(performance.now(), this.nextWork(from))
      this.settle(paint, to, to - from)
    })
  }

  private settle(paint: Paint, to: number, browser: number): void {
    const more = browser - (paint.browser ?? 0)
    const isNew = paint.browser === undefined
    Object.assign(paint, { to, browser })
    for (const timing of paint.timings) {
      timing.browser = (timing.browser ?? 0) + more
      timing.firstPaint ??= paint
      if (isNew) timing.lastPaint = paint
      this.onPainted(timing)
    }
  }

  /** The browser has told of a slow frame, whose style, layout and paint it knows from the app's own callbacks. */
  correct({ from, to }: Period, browser: number): void {
    const paint = this.recent.find((other) => from <= other.from && other.from <= to)
    if (paint) this.settle(paint, to, browser)
  }
}
