import type { Trigger } from '../../react/triggers.ts'
import { observeEntries } from '../../time/clock.ts'
import type { Period } from '../../time/timing.ts'
import { Recent } from '../recent.ts'
import type { CommitWake } from './commit-wakes.ts'

/** A trigger, and the updates that each component had for it. */
interface Step {
  readonly trigger: Trigger
  readonly updates: Map<string, Set<string>>
}

/** The moments just after the answer to a request that an event's handlers sent. */
interface Answer extends Period {
  readonly asker: Step
}

const KEPT = 50
/** A busy page gets round to an answer within this time. */
const DELAY_MS = 100

const holds = (period: Period | undefined, moment: number): boolean =>
  !!period && period.from <= moment && moment <= period.to

/**
 * Links a reply to the event that was waiting for it. To wrap `fetch` could change the app, so the link is taken from
 * the browser's own list: the request began in the event's handlers, the update came right upon its answer, and both
 * woke the same component.
 */
export function linkReplies(onLinked: (reply: Trigger) => void) {
  const steps = new WeakMap<Trigger, Step>()
  const events = new Recent<Step>(KEPT)
  const others = new Recent<Step>(KEPT)
  const answers = new Recent<Answer>(KEPT)
  let stopObserving: (() => void) | undefined

  /** A clock's tick may fall upon an answer too, but it comes at other times as well. */
  const comesAnyway = (reply: Step, component: string, update: string): boolean =>
    [...others.newestFirst()].filter(
      (other) => other !== reply && !other.trigger.replyTo && other.updates.get(component)?.has(update),
    ).length > 1

  const goesOnWith = (reply: Step, asker: Step): boolean =>
    [...reply.updates].some(([component, updates]) => {
      const asked = asker.updates.get(component)
      return asked && [...updates].some((one) => asked.has(one) || !comesAnyway(reply, component, one))
    })

  function link(reply: Step, answer: Answer): void {
    const { trigger } = reply
    if (trigger.replyTo || !holds(answer, trigger.timing!.began) || !goesOnWith(reply, answer.asker)) return
    trigger.replyTo = answer.asker.trigger
    onLinked(trigger)
  }

  function onRequest({
    initiatorType,
    startTime,
    responseStart,
    responseEnd,
  }: PerformanceResourceTiming): void {
    if (initiatorType !== 'fetch' && initiatorType !== 'xmlhttprequest') return
    const asker =
      [...events.newestFirst()].find(({ trigger }) => holds(trigger.timing!.dispatch, startTime)) ??
      [...answers.newestFirst()].find((answer) => holds(answer, startTime))?.asker
    if (!asker) return
    // Another origin's answer may have no start.
    const answer = { from: responseStart || responseEnd, to: responseEnd + DELAY_MS, asker }
    answers.add(answer)
    for (const reply of others.newestFirst()) link(reply, answer)
  }

  return {
    add({ trigger, name, update }: CommitWake): void {
      const { timing } = trigger
      if (!timing || timing.untimed) return
      stopObserving ??= observeEntries('resource', onRequest)
      let step = steps.get(trigger)
      if (!step) {
        steps.set(trigger, (step = { trigger, updates: new Map() }))
        ;(timing.event ? events : others).add(step)
      }
      step.updates.set(name.id, (step.updates.get(name.id) ?? new Set<string>()).add(update))
      if (timing.event) return
      for (const answer of answers.newestFirst()) {
        if (answer.to < timing.began) break
        link(step, answer)
      }
    },
    stop(): void {
      stopObserving?.()
      stopObserving = undefined
    },
  }
}
