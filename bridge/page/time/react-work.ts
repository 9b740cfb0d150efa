import type { Period, Timing } from './timing.ts'

/** `watching` is our own look at a commit, which counts for nothing. */
type Part = 'render' | 'effects' | 'watching'

interface Span extends Period {
  readonly part: Part
  readonly timing: Timing | undefined
}

/** The browser's entries come within a few frames, and are held against these. */
const KEPT_SPANS = 300
/** Effects with less than this between them are one span. */
const GAP_MS = 0.3

/** React looks at every root that has work, each time that any has. With thousands, the clock would cost more than React. */
const MOST_GUESSES = 20

export const overlapOf = (a: Period, b: Period): number => Math.min(a.to, b.to) - Math.max(a.from, b.from)

/**
 * Times React's renders and effects. A production build measures nothing itself, so their starts and ends are told by
 * the fields of the root that React reads then.
 */
export class ReactWork {
  private spans: Span[] = []
  /** When React last seemed about to render, in this task. */
  private renderFrom: number | undefined
  /** Set once that is sure. */
  private rendersFor: Timing | undefined
  private layoutFrom: number | undefined
  /** The render of the latest commit, and whom that counts for. */
  private render: Period | undefined
  private committed: Timing | undefined
  private awaitsTaskEnd = false
  /** How often `renderFrom` has been moved on since it was unset. */
  private guesses = 0

  private add(part: Part, from: number, to: number, timing: Timing | undefined): void {
    const last = this.spans.at(-1)
    if (last?.part === part && last.timing === timing && from - last.to < GAP_MS)
      [from, last.to] = [last.to, to]
    else if (this.spans.push({ part, from, to, timing }) > 2 * KEPT_SPANS)
      this.spans = this.spans.slice(KEPT_SPANS)
    if (!timing || part === 'watching') return
    timing[part] += to - from
    if (timing.browser !== undefined) timing.changed()
  }

  /** A render that yields leaves no sign of that, but a microtask runs as soon as it has. */
  private awaitTaskEnd(): void {
    if (this.awaitsTaskEnd) return
    this.awaitsTaskEnd = true
    queueMicrotask(() => {
      this.awaitsTaskEnd = false
      this.endLayout()
      if (this.rendersFor) this.add('render', this.renderFrom!, performance.now(), this.rendersFor)
      this.renderFrom = this.rendersFor = undefined
    })
  }

  /** React does this as it starts a render, but also when it only schedules one. */
  mayRender(): void {
    this.guesses = this.renderFrom === undefined ? 0 : this.guesses + 1
    if (this.rendersFor || this.guesses > MOST_GUESSES) return
    this.renderFrom = performance.now()
    this.awaitTaskEnd()
  }

  /** A slice of a render starts, or a render has come to its end. */
  isRendering(timing: Timing | undefined): void {
    if (this.renderFrom === undefined) this.mayRender()
    this.rendersFor ??= timing
  }

  /** Runs our look at a commit, which lies between React's changes to the page and its layout effects. */
  aroundCommit(watch: () => void): void {
    const { renderFrom, rendersFor } = this
    const from = performance.now()
    this.renderFrom = this.rendersFor = this.committed = undefined
    this.render = { from: renderFrom ?? from, to: from }
    watch()
    // An embedded panel's commit counts for nobody.
    const timing = this.committed ?? rendersFor
    this.add('render', this.render.from, from, timing)
    this.add('watching', from, (this.layoutFrom = performance.now()), timing)
    this.awaitTaskEnd()
  }

  /** Called inside that look, with whom the commit and its effects count for. */
  commitsFor(timing: Timing): void {
    this.committed = timing
    timing.lastRender = this.render
  }

  /** Layout effects, refs and lifecycle methods have run. */
  endLayout(): void {
    if (this.layoutFrom === undefined) return
    this.add('effects', this.layoutFrom, performance.now(), this.committed)
    this.layoutFrom = undefined
  }

  /** Runs an effect or its clean-up. */
  effect<Result>(run: () => Result): Result {
    if (this.layoutFrom !== undefined) return run()
    const from = performance.now()
    try {
      return run()
    } finally {
      this.endEffect(from)
    }
  }

  private endEffect(from: number): void {
    const to = performance.now()
    const { rendersFor } = this
    if (!rendersFor) {
      this.renderFrom = undefined
      return this.add('effects', from, to, this.committed)
    }
    // A layout effect is cleaned up while React changes the page, and so inside the span of the render.
    rendersFor.effects += to - from
    rendersFor.render -= to - from
  }

  /** How much of a period was React's work, or ours. */
  busyIn(period: Period): number {
    return this.spans.reduce((sum, span) => sum + Math.max(0, overlapOf(span, period)), 0)
  }

  /** When React first worked after a moment, if it has. */
  firstAfter(moment: number): number | undefined {
    return this.spans.find(({ from }) => from >= moment)?.from
  }

  /** Those that React worked for in a period, or only those that it committed for. */
  timingsIn(period: Period, onlyCommits = false): Timing[] {
    return this.spans.flatMap((span) =>
      span.timing && overlapOf(span, period) >= 0 && (!onlyCommits || span.part === 'watching')
        ? span.timing
        : [],
    )
  }
}
