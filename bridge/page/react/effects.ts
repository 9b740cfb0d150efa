import { runningStopwatch } from '../time/running.ts'
import { descend, hasHooks, inDevelopmentBuild, RENDERED, type Fiber } from './fiber.ts'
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
const PASSIVE = 8
/** The mode of a fiber whose effects `StrictMode` undoes and runs again at its mount. */
const STRICT_EFFECTS = 16
/** An `Activity` has one child, which has a state while it is hidden, and this flag when that changes. */
const ACTIVITY = 31
const VISIBILITY = 8192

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
  if (fiber.flags & RENDERED) followTagged(fiber, RUNS, trigger)
}

function followTagged(fiber: Fiber, tags: number, trigger: TriggerOfLastCommit): void {
  const last = hasHooks(fiber)
    ? (fiber.updateQueue as { lastEffect?: Effect | null } | null)?.lastEffect
    : null
  for (let effect = last?.next; effect; effect = effect === last ? undefined : effect.next) {
    if (effect.tag & tags && typeof effect.create === 'function') follow(effect, fiber, trigger)
  }
}

const isHidden = (fiber: Fiber): boolean => fiber.return?.tag === ACTIVITY && !!fiber.memoizedState

/** An `Activity` that is shown again runs all the effects under it, also of components that did not render. */
export function followRevealedEffects(root: Fiber, trigger: TriggerOfLastCommit): void {
  if (!(root.subtreeFlags & VISIBILITY)) return
  descend(root, (fiber) => {
    if (isHidden(fiber)) return false
    if (fiber.return?.tag !== ACTIVITY || !(fiber.flags & VISIBILITY) || !fiber.alternate?.memoizedState)
      return (fiber.subtreeFlags & VISIBILITY) > 0
    descend(fiber, (inside) => !isHidden(inside) && followTagged(inside, LAYOUT | PASSIVE, trigger))
    return false
  })
}
