import { runningStopwatch } from '../time/running.ts'
import { CallStack } from './call-stack.ts'
import { appRoots } from './commits.ts'
import { followEffects, followRevealedEffects, runningEffect } from './effects.ts'
import { CLASS, fits, type Fiber, type FiberRoot } from './fiber.ts'
import { RootUpdates, type TracedUpdate, type UpdateSource } from './root-updates.ts'
import { followEvents, isScheduledWork, kindOfEvent, Trigger, triggerOfEvent } from './triggers.ts'

/** What is known of the updates behind one commit, for as long as it lasts. */
export interface TracedCommit {
  readonly trigger: Trigger
  readonly updates: RootUpdates
}

/** The stack of an action's call, and the event or effect that made it. */
export type TracedCall = CallStack & { readonly trigger?: Trigger }

/** Observers share one tracer, also those from another copy of the package. */
const TRACER = Symbol.for('storelens.updates.1')
const shared = globalThis as { [TRACER]?: Tracer; IS_REACT_ACT_ENVIRONMENT?: boolean }

/** Says where each update of the page came from. */
export class Tracer implements UpdateSource {
  matcher: UpdateSource['matcher']
  private users = 0
  private readonly roots = new WeakMap<FiberRoot, RootUpdates>()
  private readonly events = followEvents()
  private load: Trigger | undefined
  /** Shared by the updates outside any event, until the next commit. */
  private async: Trigger | undefined
  private sawEvent = false
  private explained = false
  private lastTrigger: Trigger | undefined
  /** A commit's lifecycle methods, refs and clean-ups may still be running. */
  private inCommit = false
  /** The commits since the last microtask, and the fiber that each made current. */
  private readonly recent = new Map<RootUpdates, { finished: Fiber; commit: TracedCommit }>()

  /** Joins the page's tracer. It needs somebody to listen to commits until it is left. */
  static join(): Tracer {
    const tracer = (shared[TRACER] ??= new Tracer())
    tracer.users++
    for (const root of appRoots()) if (fits(root.current)) tracer.updatesOf(root)
    return tracer
  }

  leave(): void {
    if (--this.users) return
    for (const root of appRoots()) this.roots.get(root)?.stop()
    this.events.stop()
    delete shared[TRACER]
  }

  private updatesOf(root: FiberRoot): RootUpdates {
    let updates = this.roots.get(root)
    if (!updates) this.roots.set(root, (updates = new RootUpdates(root, this)))
    return updates
  }

  trigger(): Trigger {
    const event = this.events.current()
    const kind = kindOfEvent(event)
    // An effect may dispatch an event, as `focus()` does, and React runs waiting effects inside the next event.
    const inherited = runningEffect()?.trigger
    if (inherited) return inherited
    if (kind === 'page') {
      this.sawEvent = true
      return triggerOfEvent(event!)
    }
    if (kind === 'load') return (this.load ??= new Trigger('load'))
    if (this.lastTrigger && (this.inCommit || isScheduledWork(event))) return this.lastTrigger
    return (this.async ??= new Trigger('async'))
  }

  /** An action is being called, which may write now or after an `await`. */
  traceCall(): TracedCall {
    const event = this.events.current()
    const trigger =
      runningEffect()?.trigger ?? (kindOfEvent(event) === 'page' ? triggerOfEvent(event!) : undefined)
    return Object.assign(new CallStack(), { trigger })
  }

  /** `call` is for an update whose line was reached earlier. */
  trace(call?: TracedCall): TracedUpdate {
    const trigger = this.trigger()
    if (trigger === this.async && call?.trigger?.timeStamp !== undefined) trigger.replyTo ??= call.trigger
    return { stack: call ?? new CallStack(), trigger, effect: runningEffect() }
  }

  /** The next update is a store's notification whose change has been traced, so it needs no stack of its own. */
  expectExplained(): void {
    this.explained = true
  }

  takeExplained(): boolean {
    const { explained } = this
    this.explained = false
    return explained
  }

  /** Called inside each commit, by each observer, with the components that rendered. */
  onCommit(root: FiberRoot, finished: Fiber, renders: readonly { fiber?: Fiber }[]): TracedCommit {
    const isNew = !this.roots.has(root)
    const updates = this.updatesOf(root)
    const known = this.recent.get(updates)
    if (known?.finished === finished) return known.commit

    const isFirst = isEmpty(root.current)
    const found = updates.onCommit()
    // With no update of its own, as for a deferred value, a commit goes on with the work of the last.
    const trigger = isFirst ? this.triggerOfMount() : (found ?? this.lastTrigger ?? this.trigger())
    let hasClass = false
    for (const { fiber } of renders) {
      followEffects(fiber!, this.triggerOfLastCommit)
      hasClass ||= fiber!.tag === CLASS
    }
    followRevealedEffects(finished, this.triggerOfLastCommit)
    this.lastTrigger = trigger
    if (trigger.timing) {
      trigger.timing.missedRender ||= isNew
      runningStopwatch()?.onCommit(trigger.timing)
    }
    this.async = undefined
    this.explained = false
    // Under `act`, the test's next step comes before any microtask.
    this.inCommit = hasClass || !shared.IS_REACT_ACT_ENVIRONMENT
    if (!this.recent.size) queueMicrotask(this.endCommits)
    const commit = { trigger, updates }
    this.recent.set(updates, { finished, commit })
    return commit
  }

  private readonly triggerOfLastCommit = (): Trigger => this.lastTrigger!

  private triggerOfMount(): Trigger {
    const trigger = this.trigger()
    const isLoad = trigger === this.async && !this.sawEvent
    return isLoad ? (this.load ??= new Trigger('load')) : trigger
  }

  private readonly endCommits = (): void => {
    this.inCommit = false
    for (const updates of this.recent.keys()) updates.forgetCommit()
    this.recent.clear()
  }
}

/** A root that has rendered nothing yet, or that has only the server's HTML. */
function isEmpty({ memoizedState }: Fiber): boolean {
  const { element, isDehydrated } = memoizedState as { element: unknown; isDehydrated: boolean }
  return element === null || isDehydrated
}
