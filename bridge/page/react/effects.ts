import { runningStopwatch } from '../time/stopwatch.ts'
import { hasHooks, inDevelopmentBuild, RENDERED, type Fiber } from './fiber.ts'
import type { Trigger } from './triggers.ts'

/** One run of a `useEffect` or `useLayoutEffect`. */
export interface EffectRun {
  readonly fiber: Fiber
  /** What led to the commit that runs it. */
  readonly trigger: Trigger
  readonly layout: boolean
  /** It runs because its component has mounted. */
  readonly mounting: boolean
  /** `StrictMode` is running it a second time. */
  readonly repeated: boolean
  readonly deps: readonly unknown[] | null
  /** It returned a clean-up function. That is known once it has run. */
  cleansUp: boolean
}

interface Effect {
  tag: number
  create: () => unknown
  deps: unknown[] | null
  next: Effect
}

const RUNS = 1
const LAYOUT = 4
/** The mode of a fiber whose effects `StrictMode` undoes and runs again at its mount. */
const STRICT_EFFECTS = 16

let running: EffectRun | undefined

/** The effect whose own code is on the stack now. */
export const runningEffect = (): EffectRun | undefined => running

/** An effect can wait long for its run, as under a hidden `Activity`, so this is asked only then. */
export type TriggerOfLastCommit = () => Trigger

const timed = <Result>(run: () => Result): Result => {
  const stopwatch = runningStopwatch()
  return stopwatch ? stopwatch.work.effect(run) : run()
}

/** Made out here, so that it holds the clean-up alone. */
const timedCleanUp = (cleanUp: () => unknown) =>
  function storelensEffect() {
    return timed(cleanUp)
  }

function follow(effect: Effect, fiber: Fiber, trigger: TriggerOfLastCommit, repeated = false): void {
  const { create, tag, deps } = effect
  const mounting = !fiber.alternate
  effect.create = function storelensEffect() {
    effect.create = create
    if (mounting && !repeated && fiber.mode & STRICT_EFFECTS && inDevelopmentBuild(fiber))
      follow(effect, fiber, trigger, true)
    const outer = running
    const run = (running = {
      fiber,
      trigger: trigger(),
      layout: (tag & LAYOUT) > 0,
      mounting,
      repeated,
      deps,
      cleansUp: false as boolean,
    })
    try {
      const cleanUp = timed(create)
      run.cleansUp = typeof cleanUp === 'function'
      return run.cleansUp && runningStopwatch() ? timedCleanUp(cleanUp as () => unknown) : cleanUp
    } finally {
      running = outer
    }
  }
}

/**
 * Notes the next run of each effect that this commit is about to run. React leaves no other sign of which effect
 * is running, and its own frames have no names in a production build.
 */
export function followEffects(fiber: Fiber, trigger: TriggerOfLastCommit): void {
  if (!hasHooks(fiber) || !(fiber.flags & RENDERED)) return
  const last = (fiber.updateQueue as { lastEffect?: Effect | null } | null)?.lastEffect
  for (let effect = last?.next; effect; effect = effect === last ? undefined : effect.next) {
    if (effect.tag & RUNS && typeof effect.create === 'function') follow(effect, fiber, trigger)
  }
}
