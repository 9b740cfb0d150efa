import type { Agent, RowBody } from '../../agent/types.ts'
import { TABLE_ROWS } from '../../../protocol/limits.ts'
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

/** These come many times a second. When the log is full they make way for clicks and keys. */
const STREAMS =
  /^(async|animation\w+|transition\w+|timeupdate|progress|(pointer|mouse|touch)move|drag(over)?|scroll|wheel|resize)$/

/** More than the log has commits, since a person's interaction stays listed when its commits have gone. */
const mostTriggers = (limit: number): number => Math.min(TABLE_ROWS, 12 * limit)

interface Logged {
  readonly id: number
  readonly trigger: Trigger
  /** Its renders that the log has, and those that it has folded or dropped. */
  listed: number
  unlisted: number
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
  const byId = new Map<number, Logged>()
  const log = agent.log('triggers', triggerRow, undefined, mostTriggers)

  function triggerRow({ trigger, unlisted }: Logged): RowBody<'triggers'> {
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
      unlisted: unlisted || undefined,
    }
  }

  const slowFrames = createSlowFrameLog(agent, (timing) => logged.get(timing)?.id)
  const track = createTrack(agent, places)
  const replies = linkReplies(touch)
  agent.onStop(replies.stop)

  function touch(trigger: Trigger): void {
    const entry = logged.get(trigger)
    if (entry) log.touch(entry)
  }

  function remove(entry: Logged): void {
    log.remove(entry)
    byId.delete(entry.id)
    logged.delete(entry.trigger)
    if (entry.trigger.timing) logged.delete(entry.trigger.timing)
  }

  /** The oldest interaction that has no renders left goes before any that has. */
  function add(entry: Logged): void {
    if (log.items.length >= mostTriggers(agent.logLength())) {
      remove(log.items.find(({ listed }) => !listed) ?? log.items[0]!)
      log.countDropped(1)
    }
    // A lower limit has cut the log.
    for (const id of byId.keys()) {
      if (byId.size <= log.items.length) break
      byId.delete(id)
    }
    byId.set(entry.id, entry)
    log.add(entry)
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
      byId.clear()
      log.clear()
      slowFrames.clear()
    },
    /** Called for each render that the log lists. */
    idOf(trigger: Trigger): number {
      let entry = logged.get(trigger)
      if (!entry) {
        logged.set(trigger, (entry = { id: agent.nextId(), trigger, listed: 0, unlisted: 0 }))
        add(entry)
        const { timing } = trigger
        if (timing) logged.set(timing, entry)
        if (timing) followTiming(trigger, timing)
      }
      entry.listed++
      return entry.id
    },
    eventOf: (id: number): string | undefined => byId.get(id)?.trigger.event,
    /** Whether it is the load, a person's click or key, or a reply that one of them waited for. */
    isPrompted(id: number): boolean {
      const trigger = byId.get(id)?.trigger
      return !!trigger && (!!trigger.replyTo || !STREAMS.test(trigger.event))
    },
    /** The log has folded or dropped some of its renders. */
    unlist(id: number, renders: number): void {
      const entry = byId.get(id)
      if (!entry) return
      entry.listed -= renders
      entry.unlisted += renders
      if (!entry.listed && STREAMS.test(entry.trigger.event)) remove(entry)
      else log.touch(entry)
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
