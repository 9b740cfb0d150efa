import { hasDevtools } from '../../probe/probe.ts'
import { untracked } from './active-tracker.ts'
import { inScope } from './cleanups.ts'
import { logError, runLogged } from './log-error.ts'
import { flushStores, midAction, type OpenStore } from './open-stores.ts'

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
let deferrals = 0

/** Moves at every write to any source, so that a cached value can tell at once that nothing has happened. */
export let clock = 0
export const tick = (): number => ++clock

export const schedule = (job: Job): unknown => queue.push([job, generation + 1])

/** Runs `fn` once every waiting job has run. */
export const afterJobs = (fn: () => void): unknown => whenIdle.push(fn)

function runQueue(): void {
  const outer = generation
  while (next < queue.length) {
    const [job, born] = queue[next++]!
    generation = born
    if (born <= MAX_GENERATIONS) runLogged(() => job.run())
    else {
      job.drop?.()
      logError(new Error('storelens: an effect or listener keeps waking itself with its own writes.'))
    }
  }
  generation = outer
}

/** Runs the waiting jobs, unless they are being deferred. */
export function runJobs(): void {
  if (deferrals || nesting >= MAX_NESTING) return
  nesting++
  if (next < queue.length) untracked(() => inScope(undefined, runQueue))
  if (--nesting) return
  queue.length = next = 0
  while (hasDevtools && whenIdle.length) whenIdle.pop()!()
}

/** Keeps the jobs that `fn` schedules waiting for the next `runJobs`. */
export function deferJobs<Result>(fn: () => Result): Result {
  deferrals++
  try {
    return fn()
  } finally {
    deferrals--
  }
}

const postponed: Job[] = []

/** Keeps a job from seeing half of an action. */
export const postpone = (job: Job): void => void postponed.push(job)

export function endAction(store: OpenStore): void {
  midAction.delete(store)
  if (postponed.length) postponed.splice(0).forEach(schedule)
}

/**
 * Runs `fn`. Subscribers, watchers and effects run once, when it ends, whichever stores it wrote.
 *
 * @example
 * batch(() => { cart.actions.clear(); orders.actions.add(order) })
 */
export function batch<Result>(fn: () => Result): Result {
  try {
    return deferJobs(fn)
  } finally {
    deferJobs(flushStores)
    runJobs()
  }
}
