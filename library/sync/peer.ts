import { OBJECT, formatPath, kindOf, type Keys, type Patch } from '../core/internal.ts'
import { sameValue } from '../merging/same-value.ts'
import { graft } from '../merging/subset.ts'
import { deletedPaths, withDefaults } from '../storage/defaults.ts'
import { describe } from './describe.ts'
import { ALONE_MS, LOG_LIMIT, RETRIES, RETRY_MS } from './limits.ts'
import { canClone, openPort, randomName } from './port.ts'
import { covers, createReplica, outranks } from './replica.ts'
import type { Counts, Operation, Rank, Snapshot } from './replica.ts'

type Body =
  | { kind: 'hello'; counts: Counts }
  | ({ kind: 'change' } & Operation)
  | ({ kind: 'snapshot'; paths: readonly Keys[]; deleted: Keys[]; caughtUp: boolean } & Snapshot)
type Message = Body & { time: number; rank: Rank }

export interface PeerHost {
  channel: string
  paths: readonly Keys[]
  start: object
  defaults: object
  /** Called before a message is read, so that waiting writes come first. */
  commit(): void
  /** Other tabs changed the shared state. There are `patches` where they say exactly how. */
  show(state: object, action: string, patches: Patch[] | undefined): void
  caughtUp(): void
  failed(error: Error | undefined): void
}

/** Microseconds, and never at or before a time that this page has given or seen. */
let clock = 0
const now = (): number => (clock = Math.max(Date.now() * 1000, clock + 1))

const isCounts = (counts: unknown): boolean =>
  counts instanceof Map && [...counts.values()].every(Number.isInteger)
const isMessage = (message: Message): boolean =>
  Number.isSafeInteger(message.time) &&
  Array.isArray(message.rank) &&
  message.rank.map((part) => typeof part).join() === 'number,string,number,string' &&
  (message.kind === 'change'
    ? isCounts(message.after) &&
      Number.isInteger(message.number) &&
      [message.from, message.action].every((text) => typeof text === 'string')
    : isCounts(message.counts) &&
      (message.kind === 'hello' ||
        (kindOf(message.state) === OBJECT &&
          message.ids?.children instanceof Map &&
          Array.isArray(message.parked) &&
          [message.paths, message.deleted].every(
            (paths) => Array.isArray(paths) && paths.every(Array.isArray),
          ))))

/** Talks to the other tabs: sends this tab's changes, applies theirs, and asks or offers a snapshot where that falls short. */
export function createPeer(host: PeerHost) {
  const self = randomName()
  const replica = createReplica(self, now(), host.start)
  const port = openPort<Message>(`sync:${host.channel}`, receive)
  /** Changes that came before ones that they build on. */
  let waiting: Operation[] = []
  /** What the most advanced tab is known to have, while this one lacks it. */
  let wanted: { rank: Rank; counts: Counts } | undefined
  const formerIds = new WeakMap<object, number>()
  let told: Counts = new Map()
  let lastHello = 0
  let written = 0
  let retries = 0
  let unsent = false
  let caughtUp = false
  let offerTimer: ReturnType<typeof setTimeout> | undefined
  let retryTimer: typeof offerTimer
  const aloneTimer = setTimeout(catchUp, ALONE_MS)

  const post = (body: Body): void => port.post({ time: now(), rank: replica.rank, ...body })
  function hello(): void {
    // It takes the end of its millisecond, so that it counts as later than all that was posted without knowing of it.
    clock = now() + 999
    post({ kind: 'hello', counts: replica.counts })
  }
  const lacks = (other: { rank: Rank; counts: Counts }): boolean =>
    outranks(other.rank, replica.rank) || !covers(replica.counts, other.counts)

  function catchUp(): void {
    if (!caughtUp) host.caughtUp()
    caughtUp = true
  }

  function offer(): void {
    clearTimeout(offerTimer)
    offerTimer = undefined
    const { paths, defaults } = host
    try {
      // A repair that cannot be sent must not raise the rank.
      if (unsent) structuredClone(replica.state)
      post({
        kind: 'snapshot',
        ...replica.snapshot(),
        paths,
        deleted: deletedPaths(defaults, replica.state),
        caughtUp,
      })
      if (unsent) host.failed(undefined)
      unsent = false
    } catch (cause) {
      if (!unsent) failToSend(cause)
    }
  }

  function failToSend(cause: unknown): void {
    unsent = replica.needsRepair = true
    const path = formatPath(unclonablePath(replica.state))
    host.failed(
      new Error(`storelens: the value at "${path}" cannot be sent to other tabs. Leave it out of "paths".`, {
        cause,
      }),
    )
  }

  function offerSoon(): void {
    offerTimer ??= setTimeout(offer, 10)
  }

  /** What was posted before a tab opened never reached it, and its writer may have closed since. */
  function passOn({ time }: { time: number }): void {
    if (time <= lastHello) offerSoon()
  }

  function applyWaiting(force?: boolean): void {
    const count = (operation: Operation): number => replica.counts.get(operation.from) ?? 0
    for (;;) {
      host.commit()
      waiting = waiting.filter((operation) => operation.number > count(operation))
      const next = waiting.find(
        (operation) =>
          force || (operation.number === count(operation) + 1 && covers(replica.counts, operation.after)),
      )
      if (!next) break
      const patches = replica.add(next)
      replica.needsRepair ||= !!force
      passOn(next)
      if (waiting.length > 1) retries = 0
      host.show(replica.state, next.action, patches)
    }
  }

  function takeSnapshot(snapshot: Message & { kind: 'snapshot' }): void {
    const { rank, counts } = snapshot
    if (!outranks(replica.rank, rank) && lacks(snapshot)) {
      const isComplete = replica.canTake(snapshot)
      if (isComplete || retries >= RETRIES) {
        // The other tab may sync other paths, or run a release of the app that has fewer keys.
        const state = withDefaults(
          host.defaults,
          graft(replica.state, snapshot.state, snapshot.paths),
          snapshot.deleted,
        )
        replica.take({ ...snapshot, state }).forEach(passOn)
        replica.needsRepair ||= !isComplete
        passOn(snapshot)
        host.show(replica.state, 'catch up', undefined)
      } else if (rank[1] === replica.rank[1] && covers(replica.counts, counts)) {
        replica.rank = rank
        replica.needsRepair = true
      }
    }
    if (snapshot.caughtUp && !lacks(snapshot)) catchUp()
  }

  function receive(message: Message): void {
    if (!isMessage(message)) return
    clock = Math.max(clock, message.time)
    host.commit()
    const other = { rank: message.rank, counts: message.kind === 'change' ? new Map() : message.counts }
    if (message.kind === 'change') {
      // What does not fit here comes with a snapshot.
      if (waiting.length < LOG_LIMIT * 10) waiting.push(message)
      else other.counts.set(message.from, message.number)
    } else if (message.kind === 'snapshot') takeSnapshot(message)
    else {
      lastHello = Math.max(lastHello, message.time)
      if (outranks(replica.rank, other.rank) || !covers(other.counts, replica.counts)) offer()
    }
    applyWaiting()
    if (lacks(other)) wanted = other
    followUp()
  }

  function followUp(): void {
    if (replica.needsRepair) offerSoon()
    if (wanted && !lacks(wanted)) wanted = undefined
    if (wanted || waiting.length) retryTimer ??= setTimeout(retry, RETRY_MS)
    else retries = 0
  }

  function retry(): void {
    retryTimer = undefined
    if (!wanted && !waiting.length) return
    if (++retries <= RETRIES) hello()
    else {
      // No tab that is still open has what is missing.
      wanted = undefined
      applyWaiting(true)
    }
    followUp()
  }

  hello()
  return {
    hello,
    /** Swaps the shared state for an equal one, so that it shares its objects with the store's. */
    share(state: object): void {
      replica.state = graft(replica.state, state, host.paths)
    },
    /** Sends a change of this tab. `state` is the store's state after it. */
    send(action: string, patches: readonly Patch[], state: object): void {
      const after = new Map(
        [...replica.counts].filter(([tab, count]) => tab !== self && told.get(tab) !== count),
      )
      const edits = describe(replica.state, replica.ids, patches, formerIds)
      const operation = {
        from: self,
        time: now(),
        number: ++written,
        after,
        founder: replica.rank[1],
        action,
        edits,
      }
      if (after.size) told = new Map(replica.counts)
      replica.add(operation)
      const expected = replica.state
      this.share(state)
      if (!sameValue(expected, replica.state)) replica.needsRepair = true
      try {
        post({ kind: 'change', ...operation })
      } catch (cause) {
        post({ kind: 'change', ...operation, edits: edits.filter(canClone) })
        failToSend(cause)
      }
      followUp()
    },
    close(): void {
      if (offerTimer) offer()
      for (const timer of [aloneTimer, offerTimer, retryTimer]) clearTimeout(timer)
      port.close()
    },
  }
}

function unclonablePath(value: unknown, path: Keys = []): Keys {
  const entries: [unknown, unknown][] =
    value instanceof Map ? [...value] : kindOf(value) ? Object.entries(value!) : []
  const found = path.length < 100 && entries.find(([, child]) => !canClone(child))
  return found
    ? unclonablePath(found[1], [...path, Array.isArray(value) ? Number(found[0]) : found[0]])
    : path
}
