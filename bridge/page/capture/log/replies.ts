import type { Trigger } from '../../react/triggers.ts'
import { observeEntries } from '../../time/clock.ts'
import type { Period } from '../../time/timing.ts'
import { Recent } from '../recent.ts'
import type { CommitWake } from './commit-wakes.ts'

/** A trigger, and the updates that each component had for it. */
interface Step {
  readonly trigger: Trigger
  readonly updates: Map<string, Set<string>>
  /** Until its first commit. A reply can share one with a timer that came before it. */
  readonly period: Period
  /** Of a reply: the last answer before it. */
  answer?: Answer
}

/** The answer to a request that an event's handlers sent, from its first byte to its last. */
interface Answer extends Period {
  readonly asker: Step
}

const KEPT = 50
/** A busy page gets round to an answer within this time. */
const DELAY_MS = 1000
/** A request that follows an answer, or its update, within this time is the next step of the same work. */
const AT_ONCE_MS = 100

const holds = (period: Period | undefined, moment: number, after = 0): boolean =>
  !!period && period.from <= moment && moment <= period.to + after

/**
 * Links a reply to the event that was waiting for it. To wrap `fetch` could change the app, so the link is taken from
 * the browser's own list: the request began in the event's handlers, the update came soon after its answer, and both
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
    const { trigger, period } = reply
    if (period.to < answer.from || period.from > answer.to + DELAY_MS) return
    const isBetter = reply.answer ? reply.answer.from < answer.from : !trigger.replyTo
    if (!isBetter || !goesOnWith(reply, answer.asker)) return
    reply.answer = answer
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
      [...answers.newestFirst()].find((answer) => holds(answer, startTime, AT_ONCE_MS))?.asker ??
      [...others.newestFirst()].find(({ answer, period }) => answer && holds(period, startTime, AT_ONCE_MS))
        ?.answer?.asker
    if (!asker) return
    // Another origin's answer may have no start.
    const answer = { from: responseStart || responseEnd, to: responseEnd, asker }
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
        steps.set(
          trigger,
          (step = {
            trigger,
            updates: new Map(),
            period: { from: timing.began, to: timing.lastRender?.to ?? timing.began },
          }),
        )
        ;(timing.event ? events : others).add(step)
      }
      step.updates.set(name.id, (step.updates.get(name.id) ?? new Set<string>()).add(update))
      if (timing.event) return
      for (const answer of answers.newestFirst()) {
        if (answer.to + DELAY_MS < timing.began) break
        link(step, answer)
      }
    },
    stop(): void {
      stopObserving?.()
      stopObserving = undefined
    },
  }
}
