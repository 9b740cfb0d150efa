import { useLayoutEffect, useState, useSyncExternalStore } from 'react'
import type { Steps } from '../../bridge/analysis/report/steps.ts'
import { metered } from './pace.ts'

/** How long the panel works before it makes way for a click or a frame. */
const SLICE_MS = 4
/** After work of several slices it rests this many times as long, because an embedded panel shares the app's thread. */
const REST = 2
const LONGEST_REST_MS = 1000

type Outcome<Result> = { result: Result } | { error: unknown }

/** Does long work in slices, and keeps the last result until the next is whole. */
export class SlicedWork<Input, Result> {
  private outcome: Outcome<Result> | undefined
  private latest: { input: Input } | undefined
  private begun: { input: Input } | undefined
  private steps: Steps<Result> | undefined
  private worked = 0
  private timer: ReturnType<typeof setTimeout> | undefined
  private readonly listeners = new Set<() => void>()

  constructor(private readonly work: (input: Input) => Steps<Result>) {}

  readonly read = (): Outcome<Result> | undefined => this.outcome

  /** Work stands still while nobody listens. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    if (this.timer === undefined) this.slice()
    return () => void this.listeners.delete(listener)
  }

  /** Work that is under way is finished first, or a busy page would never get a result. */
  ask(input: Input): void {
    if (this.latest?.input === input) return
    this.latest = { input }
    if (this.timer === undefined) this.slice()
  }

  private slice(): void {
    metered(() => this.workOnSlice())
  }

  private workOnSlice(): void {
    if (!this.steps) {
      if (!this.latest || this.latest === this.begun) return
      this.begun = this.latest
      this.steps = this.work(this.latest.input)
      this.worked = 0
    }
    const start = performance.now()
    try {
      let step = this.steps.next()
      while (!step.done && performance.now() - start < SLICE_MS) step = this.steps.next()
      if (!step.done) {
        this.worked += performance.now() - start
        return this.resumeIn(0)
      }
      this.outcome = { result: step.value }
    } catch (error) {
      this.outcome = { error }
    }
    this.steps = undefined
    if (this.worked) this.resumeIn(Math.min(this.worked * REST, LONGEST_REST_MS))
    for (const listener of this.listeners) listener()
  }

  private resumeIn(ms: number): void {
    this.timer = setTimeout(() => {
      this.timer = undefined
      if (this.listeners.size) this.slice()
    }, ms)
  }
}

/** The latest result, which may be that of an earlier input. Short work is done before the next paint. */
export function useResultOf<Input, Result>(
  work: SlicedWork<Input, Result>,
  input: Input,
): Result | undefined {
  const outcome = useSyncExternalStore(work.subscribe, work.read)
  useLayoutEffect(() => work.ask(input), [work, input])
  if (outcome && 'error' in outcome) throw outcome.error
  return outcome?.result
}

/** Like `useMemo`, for work that may be long. Keep `start` with `useCallback`. */
export function useSliced<Result>(start: () => Steps<Result>): Result | undefined {
  const [work] = useState(() => new SlicedWork((begin: () => Steps<Result>) => begin()))
  return useResultOf(work, start)
}
