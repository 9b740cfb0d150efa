import type { Agent } from '../../agent/types.ts'
import type { Trigger } from '../../react/triggers.ts'
import { timePaints } from './paint-times.ts'

/** Characters of a target's label. */
const LABEL_CHARACTERS = 40

interface Logged {
  readonly id: number
  readonly trigger: Trigger
}

/** Lists what set renders off. A trigger enters the log with the first render that it leads to. */
export function createTriggerLog(agent: Agent) {
  let logged = new WeakMap<Trigger, Logged>()
  const log = agent.log('triggers', ({ trigger: { event, target, time, ms } }: Logged) => {
    const label = target?.label && agent.text(target.label).replace(/\s+/g, ' ').trim()
    const short =
      label && label.length > LABEL_CHARACTERS ? `${label.slice(0, LABEL_CHARACTERS - 1)}…` : label
    return {
      event: agent.text(event),
      target: target ? agent.text(target.tag) + (short ? ` "${short}"` : '') : null,
      time,
      ms,
    }
  })
  const paints = timePaints((trigger) => {
    const entry = logged.get(trigger)
    if (entry) log.touch(entry)
  })
  agent.onStop(paints.stop)

  return {
    stopTiming: paints.stop,
    clear(): void {
      logged = new WeakMap()
      log.clear()
    },
    idOf(trigger: Trigger): number {
      let entry = logged.get(trigger)
      if (!entry) {
        logged.set(trigger, (entry = { id: agent.nextId(), trigger }))
        log.add(entry)
        paints.time(trigger)
      }
      return entry.id
    },
  }
}

export type TriggerLog = ReturnType<typeof createTriggerLog>
