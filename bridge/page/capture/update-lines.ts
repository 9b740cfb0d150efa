import type { ProbeEvent, WakeCause } from '../../../library/probe/types.ts'
import type { Fiber, FiberRoot } from '../react/fiber.ts'
import type { RootUpdates, TracedUpdate } from '../react/root-updates.ts'
import { Tracer, type TracedCall } from '../react/tracer.ts'
import { queuesOf } from '../react/update-queues.ts'
import type { FoundCause } from './causes.ts'
import type { SeenRender } from './seen-render.ts'
import { NEEDED } from './verdict.ts'

/** Actions that are under way. */
const MOST_CALLS = 300

/** The log keeps a Storelens change as a copy, but with the same patches. Another library's has none until asked. */
const identityOf = (cause: Pick<WakeCause, 'store' | 'change' | 'patches'>): object =>
  cause.store.library === undefined ? cause.patches : cause.change

/** Gives each render the update behind each of its causes. A store's line is taken once, however many it wakes. */
export function traceUpdateLines() {
  const tracer = Tracer.join()
  /** An action's later writes commit in a microtask, so its call stands for them. */
  const calls = new Map<number, TracedCall>()
  /** Weak, so that a change that renders nothing goes when the logs let go of it. */
  let changes = new WeakMap<object, TracedUpdate>()
  let hasChanges = false
  /** Those from before the last commit, which another root may have yet to render. */
  let earlier = changes

  function updateOf(
    cause: FoundCause,
    fiber: Fiber,
    updates: RootUpdates,
    notified: () => TracedUpdate | undefined,
  ) {
    if (cause.kind === 'state')
      return updates.ofState(fiber, queuesOf(fiber).slice(cause.hook, cause.hook + 1))
    if (cause.kind === 'self') return updates.ofState(fiber, queuesOf(fiber))
    if (cause.kind === 'external') return notified()
    if (cause.kind !== 'store') return
    const change = identityOf(cause.changes[0]!)
    const traced = changes.get(change) ?? earlier.get(change)
    if (traced || cause.stateHook === undefined) return traced ?? notified()
    return updates.ofState(fiber, queuesOf(fiber).slice(cause.stateHook, cause.stateHook + 1))
  }

  const forgetEarlier = (): void => void (earlier = changes)

  return {
    stop: () => tracer.leave(),

    useMatcher: (matcher: Tracer['matcher']): void => void (tracer.matcher ??= matcher),

    hear(event: ProbeEvent): void {
      if (event.type === 'call') {
        if (calls.size < MOST_CALLS && !calls.has(event.callId)) calls.set(event.callId, tracer.traceCall())
      } else if (event.type === 'return') calls.delete(event.callId)
      else if (event.type === 'change' && !event.store.lateChanges) {
        hasChanges = true
        changes.set(identityOf(event), tracer.trace(calls.get(event.change.callId)))
      } else if (event.type === 'woken' && event.notified && event.subscription.kind === 'component') {
        if (event.causes.length) tracer.expectExplained()
      }
    },

    /** Has to run inside the commit. */
    explain(root: FiberRoot, finished: Fiber, renders: readonly SeenRender[]): void {
      const { trigger, updates } = tracer.onCommit(root, finished, renders)
      let notification: [TracedUpdate | undefined] | undefined
      const notified = () => (notification ??= [updates.ofNotification()])[0]
      const hasRepeats = updates.hasRepeats()
      for (const render of renders) {
        const { fiber, causes, above } = render
        if (causes.some(asksItself)) {
          render.updates = causes.map((cause) => updateOf(cause, fiber!, updates, notified))
          // A value that was cleared and set again looks like an equal copy, which production would not make.
          if (hasRepeats) render.verdict = NEEDED
        }
        render.trigger = render.updates?.find(Boolean)?.trigger ?? above?.trigger ?? trigger
      }
      if (!hasChanges) return
      if (earlier === changes) queueMicrotask(forgetEarlier)
      earlier = changes
      changes = new WeakMap()
      hasChanges = false
    },
  }
}

/** Whether a cause is an update that somebody asked for, as against what came down the tree. */
export const asksItself = ({ kind }: { kind: string }): boolean =>
  kind === 'state' || kind === 'store' || kind === 'external' || kind === 'self'
