import { attempt, reportError } from './report-error.ts'
import { inScope } from './scope.ts'
import { untracked } from './tracking.ts'

export interface Job {
  run(): void
  /** Called instead of `run` when the job is part of an endless loop. */
  drop?(): void
}

/** How many times in a row a listener's write may wake another listener. */
const MAX_GENERATIONS = 100
/** A write in a listener runs its own listeners before it returns, until the stack is this deep. */
const MAX_NESTING = 20

const queue: [job: Job, generation: number][] = []
const whenIdle: (() => void)[] = []
let next = 0
let generation = 0
let nesting = 0
let holds = 0

/** Moves at every write to any source, so that a cached value can tell at once that nothing has happened. */
export let clock = 0
export const tick = (): number => ++clock

export const schedule = (job: Job): unknown => queue.push([job, generation + 1])

/** Runs `fn` once every waiting job has run. */
export const afterJobs = (fn: () => void): unknown => whenIdle.push(fn)

function runJobs(): void {
  const outer = generation
  while (next < queue.length) {
    const [job, born] = queue[next++]!
    generation = born
    if (born <= MAX_GENERATIONS) attempt(() => job.run())
    else {
      job.drop?.()
      reportError(new Error('storelens: an effect or listener keeps waking itself with its own writes.'))
    }
  }
  generation = outer
}

export function drain(): void {
  if (holds || nesting >= MAX_NESTING) return
  nesting++
  if (next < queue.length) untracked(() => inScope(undefined, runJobs))
  if (--nesting) return
  queue.length = next = 0
  while (whenIdle.length) whenIdle.pop()!()
}

/** Keeps the jobs that `fn` schedules waiting for the next `drain`. */
export function hold<Result>(fn: () => Result): Result {
  holds++
  try {
    return fn()
  } finally {
    holds--
  }
}

/** The stores that are in the middle of a synchronous action, which may write to another store. */
export const midAction = new Set<unknown>()
const postponed: Job[] = []

/** Keeps a job from seeing half of an action. */
export const postpone = (job: Job): void => void postponed.push(job)

export function endAction(store: unknown): void {
  midAction.delete(store)
  if (postponed.length) postponed.splice(0).forEach(schedule)
}

/** The stores whose writes through `state`, or after an `await`, are not committed yet. */
export const waiting = new Set<{ flush(): void }>()

export function flushWaiting(): void {
  for (const store of waiting) store.flush()
}

/**
 * Runs `fn`. Subscribers, watchers and effects run once, when it ends, whichever stores it wrote.
 *
 * @example
 * batch(() => { cart.actions.clear(); orders.actions.add(order) })
 */
export function batch<Result>(fn: () => Result): Result {
  try {
    return hold(fn)
  } finally {
    hold(flushWaiting)
    drain()
  }
}
