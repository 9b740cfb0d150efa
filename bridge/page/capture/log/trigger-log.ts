import type { Agent } from '../../agent/types.ts'
import type { Trigger } from '../../react/triggers.ts'
import { canTime } from '../../time/clock.ts'
import type { Timing } from '../../time/timing.ts'
import type { SeenRender } from '../seen-render.ts'
import { wakesOf } from './commit-wakes.ts'
import type { RawPlaces } from './raw-places.ts'
import { linkReplies } from './replies.ts'
import { createSlowFrameLog } from './slow-frames.ts'
import { createTrack } from './track.ts'

/** Characters of a target's label. */
const LABEL_CHARACTERS = 40

interface Logged {
  readonly id: number
  readonly trigger: Trigger
}

function describeTarget({ target }: Trigger, agent: Agent): string | null {
  if (!target) return null
  const label = target.label && agent.text(target.label).replace(/\s+/g, ' ').trim()
  const short = label.length > LABEL_CHARACTERS ? `${label.slice(0, LABEL_CHARACTERS - 1)}…` : label
  return agent.text(target.tag) + (short ? ` "${short}"` : '')
}

/** Lists what set renders off, and its time. A trigger enters the log with the first render that it leads to. */
export function createTriggerLog(agent: Agent, places: RawPlaces) {
  /** Each is there by its trigger, and by its timing. */
  let logged = new WeakMap<Trigger | Timing, Logged>()
  const log = agent.log('triggers', ({ trigger }: Logged) => {
    const { event, time, timing, replyTo, timeStamp } = trigger
    return {
      event: agent.text(event),
      target: describeTarget(trigger, agent),
      time,
      ms: timing?.ms,
      settledMs: timing?.settledMs,
      parts: timing?.parts,
      untimed: timeStamp === undefined || canTime() ? timing?.untimed : 'unsupported',
      replyTo: replyTo && logged.get(replyTo)?.id,
    }
  })
  const slowFrames = createSlowFrameLog(agent, (timing) => logged.get(timing)?.id)
  const track = createTrack(agent, places)
  const replies = linkReplies(touch)
  agent.onStop(replies.stop)

  function touch(trigger: Trigger): void {
    const entry = logged.get(trigger)
    if (entry) log.touch(entry)
  }

  function followTiming(trigger: Trigger, timing: Timing): void {
    let drawn = false
    const onChange = (): void => {
      touch(trigger)
      if (drawn || !timing.firstPaint || timing.untimed) return
      drawn = true
      track.addInteraction(
        `${agent.text(trigger.event)} ${describeTarget(trigger, agent) ?? ''}`.trim(),
        timing,
      )
    }
    timing.listeners.push(onChange)
    // A transition commits after its event has been painted.
    onChange()
  }

  return {
    stopTiming: replies.stop,
    clear(): void {
      logged = new WeakMap()
      log.clear()
      slowFrames.clear()
    },
    idOf(trigger: Trigger): number {
      let entry = logged.get(trigger)
      if (!entry) {
        logged.set(trigger, (entry = { id: agent.nextId(), trigger }))
        log.add(entry)
        const { timing } = trigger
        if (timing) logged.set(timing, entry)
        if (timing) followTiming(trigger, timing)
      }
      return entry.id
    },
    /** Called for each commit, once its renders are in the log. */
    addCommit(renders: readonly SeenRender[]): void {
      if (!renders[0]?.trigger?.timing) return
      const wakes = wakesOf(renders)
      for (const wake of wakes) replies.add(wake)
      track.addCommit(wakes)
    },
  }
}

export type TriggerLog = ReturnType<typeof createTriggerLog>
