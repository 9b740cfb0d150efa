import type { Probe, ProbeEvent } from '../../../library/probe/types.ts'
import { observeRenders, type Observer, type ObserverOptions } from '../capture/observer.ts'
import { weighChangeEvent } from '../stores/weigh-change.ts'
import { keepMatch } from './kept-match.ts'
import { quietly } from './quietly.ts'
import { BoundedList } from '../values/bounded-list.ts'
import { weigh, weighArguments } from '../values/weigh.ts'
import { logBytes } from '../../protocol/limits.ts'

/** When something happened, by `Date.now` and by `performance.now`. */
export interface Moment {
  readonly date: number
  readonly clock: number
}

export interface Audience {
  /** What follows happened at this moment, or with `undefined` is live again. */
  setMoment(moment: Moment | undefined): void
  hear(event: ProbeEvent): void
  /** A microtask ran here. */
  endTurn(): void
  /** This many changes had no room. */
  countDropped(count: number): void
}

interface Entry extends Moment {
  play(audience: Audience): void
  readonly event: ProbeEvent | undefined
}

/** Far more than the logs will take of it. */
const LONGEST = 10_000
/** The agent reads these from the probe when it starts. */
const NOT_HISTORY = /^(created|disposed|subscribed|unsubscribed|woken)$/

export type Backlog = ReturnType<typeof startBacklog>

/** Keeps what happens while the agent's code is on its way. Renders have to be explained as they commit. */
export function startBacklog(asked: boolean) {
  const probes = new Map<Probe, () => void>()
  /** Dropping a secret would let it leave the page. */
  const secrets: ProbeEvent[] = []
  let dropped = 0
  const entries = new BoundedList<Entry>({
    length: () => LONGEST,
    bytes: () => logBytes(looking),
    isAsked: () => looking,
    weigh: ({ event }, look) => (event ? weighEvent(event, look) : 0),
    onDrop: ({ event }) => (dropped += Number(event?.type === 'change')),
  })
  let looking = asked
  let inTurn = false
  let replayed = false
  let owner: ObserverOptions | undefined

  function add(play: Entry['play'], event?: ProbeEvent): void {
    entries.add({ date: Date.now(), clock: performance.now(), play, event })
  }

  function endTurn(): void {
    inTurn = false
    if (probes.size) add((audience) => audience.endTurn())
  }

  function hear(event: ProbeEvent): void {
    observer.hear(event)
    if (NOT_HISTORY.test(event.type)) return
    if (event.type === 'secret') return void secrets.push(event)
    const kept = event.type === 'match' ? keepMatch(event, looking) : event
    add(playerOf(kept), kept)
    if (!inTurn) queueMicrotask(endTurn)
    inTurn = true
  }

  const observer = observeRenders({
    get wasteChecks() {
      return owner?.wasteChecks
    },
    stores: () =>
      owner?.stores() ??
      [...probes.keys()].flatMap((probe) => probe.parts().filter((part) => part.kind === 'store')),
    onRenders(renders, guessed) {
      if (replayed) owner?.onRenders(renders, guessed)
      else add(() => owner?.onRenders(renders, guessed))
    },
  })

  observer.trace(asked)
  observer.lookInside(asked)

  function takeEntries(): Entry[] {
    probes.forEach((stop) => stop())
    probes.clear()
    return entries.takeAll()
  }

  return {
    /** A panel is open, and about to say hello. */
    asked,

    /** The app has started the bridge, so its objects may be looked into. */
    lookInside(): void {
      looking = true
      observer.lookInside(true)
    },

    follow(probe: Probe): void {
      if (probe.version === 1 && !probes.has(probe)) probes.set(probe, probe.listen(hear))
    },

    unfollow(probe: Probe): void {
      probes.get(probe)?.()
      probes.delete(probe)
    },

    /** Hands the observer on, with what it knows of the changes that have yet to render. */
    observe(options: ObserverOptions): Observer {
      owner = options
      return { ...observer, hear: (event) => replayed && observer.hear(event) }
    },

    replay(audience: Audience): void {
      secrets.splice(0).forEach(audience.hear)
      audience.countDropped(dropped)
      for (const entry of takeEntries()) {
        audience.setMoment(entry)
        quietly(() => entry.play(audience))
      }
      audience.setMoment(undefined)
      replayed = true
    },

    discard(): void {
      takeEntries()
      observer.stop()
    },
  }
}

/** Made out here, so that it holds the kept event alone. */
const playerOf =
  (event: ProbeEvent): Entry['play'] =>
  (audience) =>
    audience.hear(event)

function weighEvent(event: ProbeEvent, look: boolean): number {
  if (event.type === 'change') return weighChangeEvent(event, look)
  if (event.type === 'call') return weighArguments(event.args, look)
  if (event.type === 'match') return weigh(event.input, look)
  if (event.type === 'matched') return weigh(event.result, look)
  if (event.type === 'emit') return weigh(event.payload, look)
  return event.type === 'message' ? weigh(event.message.payload, look) : 0
}
