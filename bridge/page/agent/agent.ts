import type { Part, Parts, Probe, ProbeEvent } from '../../../library/probe/types.ts'
import { checkLimit, LOG_LENGTH } from '../../protocol/limits.ts'
import { sealUpdates } from '../../protocol/messages.ts'
import { randomId, type Transport } from '../../protocol/transport.ts'
import { collect } from '../values/collect.ts'
import { createEncoder } from '../values/encoder.ts'
import { createRedaction } from '../values/redaction.ts'
import { createRefs } from '../values/refs.ts'
import type { Backlog, Moment } from './backlog.ts'
import type { Context } from './context.ts'
import { createFeed } from './feed.ts'
import { quietly } from './quietly.ts'
import { serveSearch } from './search.ts'
import { serve, type Handlers } from './server.ts'
import { reportStores } from './stores.ts'
import { reportSubscriptions } from './subscriptions.ts'
import { recordTimeline } from './timeline.ts'
import { serveTravel } from './travel.ts'
import type { Agent, BridgeOptions, Topic } from './types.ts'
import { addDirectLine } from './direct-line.ts'
import { reportStatus } from './status.ts'
import { rawPlacesOf } from '../capture/log/raw-places.ts'
import { nameOf } from '../react/names.ts'

export interface RunningAgent {
  /** Follows a probe until the returned function is called. With `options`, even empty ones, the app itself asks. */
  open(probe: Probe, options?: BridgeOptions): () => void
  /** Takes in its backlog. */
  catchUp(): void
  /** The way to it for a client in the page itself. */
  readonly directLine: Transport
  /** Sends all rows that are waiting, at once. */
  flush(): void
  /** A text of the page, whole, with its secrets masked. */
  hide(text: string): string
  stop(): void
}

export interface AgentParts {
  topics: readonly Topic[]
  /** The way to the panels. Without it, the agent has only its direct line. */
  transport?: Transport
  backlog?: Backlog | undefined
}

/** An agent whose rows change with every batch would never be done. */
const MOST_BATCHES = 5000

export function startAgent({ topics, transport: outer, backlog }: AgentParts): RunningAgent {
  const { agentEnd: transport, clientEnd: directLine } = addDirectLine(outer)
  const page = randomId()
  const leases = new Set<{ probe: Probe; options: BridgeOptions | undefined }>()
  const probes = new Map<Probe, () => void>()
  const listeners = new Map<string, ((event: never) => void)[]>()
  const handlers: Handlers = new Map()
  const starts: (() => (() => void) | void)[] = []
  const stops: (() => void)[] = []
  const ruleListeners: (() => void)[] = []
  const optionListeners: (() => void)[] = []
  const ids = new WeakMap<object, number>()
  let whenAlone: ((() => void) | void)[] = []
  let lastId = 0
  let seq = 0
  let subscriptions = true
  let panelOpen = !!backlog?.asked
  let bridgeStarted = false
  let mayPack = false
  let panelLimit: number | null = null
  let replayed: Moment | undefined
  // In a browser, looking the global up is a native call of its own, and each action reads the clock twice.
  const { performance } = globalThis

  const nextId = (): number => ++lastId
  const idOf = (item: object): number => ids.get(item) ?? (ids.set(item, nextId()), lastId)
  const isAsked = (): boolean => panelOpen || bridgeStarted
  const isReadOnly = (): boolean => [...leases].some(({ options }) => options?.readOnly)

  function hear(event: ProbeEvent): void {
    for (const listener of listeners.get(event.type) ?? []) {
      try {
        listener(event as never)
      } catch {
        // As in `quietly`, but without a closure on the app's hot path.
      }
    }
  }

  const refs = createRefs()
  const redaction = createRedaction()
  const encoder = createEncoder(refs, redaction)
  const feed = createFeed({
    idOf,
    nextId,
    isAsked,
    secretCount: redaction.secrets.count,
    send(type, updates) {
      const commands = type === 'snapshot' ? [...handlers.keys()] : undefined
      transport.send(sealUpdates({ type, page, seq: ++seq, commands }, updates))
    },
  })

  const context: Context = {
    feed,
    encoder,
    redaction,
    idOf,
    nextId,
    backlog,
    now: () => replayed?.date ?? Date.now(),
    clock: () => replayed?.clock ?? performance.now(),
    encode: encoder.encode,
    encodePatch: encoder.encodePatch,
    text: encoder.text,
    key: encoder.key,
    stack: encoder.stack,
    path: encoder.path,
    learn: (value) => redaction.learn(value, {}),
    hasRules: redaction.hasRules,
    hidePassword(text, finished) {
      if (redaction.hasRules()) redaction.hide(text)
      else redaction.secrets.addPassword(text, finished)
    },
    hidesAt: redaction.hidesAt,
    hides: (place) => redaction.hiddenFrom(place) >= 0,
    table: (name, list, toRow) => feed.table(name, () => quietly(() => [...list()]) ?? [], toRow),
    log: feed.log,
    logLength: feed.logLength,
    mayPack: () => mayPack,
    parts: <Kind extends Part['kind']>(kind: Kind) =>
      [...probes.keys()].flatMap((probe) =>
        probe.parts().filter((part) => part.kind === kind),
      ) as Parts[Kind][],
    on: (type, listener) => void listeners.set(type, [...(listeners.get(type) ?? []), listener]),
    command: (name, run) => void handlers.set(name, run),
    whileConnected: (start) => void starts.push(start),
    onStop: (stop) => void stops.push(stop),
    follow: (probe) => void probes.set(probe, probe.listen(hear, { subscriptions })),
    forget: feed.forget,
    wantsEarlyRenders: () => [...leases].some(({ options }) => options?.earlyRenders),
    isAsked,
    hearSubscriptions(wanted) {
      subscriptions = wanted
      for (const probe of probes.keys()) probe.listen(hear, { subscriptions })
    },
    onOptions: (listener) => void optionListeners.push(listener),
    onRules: (listener) => void ruleListeners.push(listener),
    placeOfCall: (stack) => rawPlacesOf(agent).ofCall(stack),
    placeOfComponent: (fiber) => rawPlacesOf(agent).ofComponent(nameOf(fiber), fiber),
    storeOf(id) {
      const store = context.parts('store').find((candidate) => ids.get(candidate) === id)
      if (!store) throw new Error('storelens: that store has been disposed.')
      return store
    },
  }

  const refreshStatus = reportStatus(context, () => ({
    readOnly: isReadOnly(),
    stacks: timeline.stacks,
    travel: travel.shownEntry(),
  }))
  context.on('secret', ({ values }) => values.forEach(redaction.hide))
  reportStores(context, (store) => travel.presentOf(store))
  const timeline = recordTimeline(context)
  const travel = serveTravel(context, timeline, refreshStatus)
  const agent: Agent = {
    ...context,
    note: timeline.note,
    entryOf: timeline.entryOf,
    label: reportSubscriptions(context, timeline.entryOf),
    dropEntriesOf(store) {
      for (const entry of timeline.log.items.filter((one) => one.store === store)) timeline.log.remove(entry)
    },
  }
  serveSearch(context, timeline)
  agent.command('expand', ({ ref, offset, limit }) => encoder.expand(ref, offset, limit))
  agent.command('collect', (input) => collect(encoder, input))
  agent.command('stacks', ({ on }) => {
    timeline.stacks = on
    refreshStatus()
  })
  agent.command('limit', ({ limit }) => {
    if (limit !== null) checkLimit(limit)
    panelLimit = limit
    if (logLength() !== feed.logLength()) fitLogs()
  })
  for (const topic of topics) quietly(() => topic(agent))

  const stopServing = serve(transport, {
    handlers,
    isReadOnly,
    text: encoder.text,
    beforeReply: feed.flush,
    onHello(isFirst, packed) {
      mayPack = packed
      panelOpen = true
      feed.open()
      if (isFirst) whenAlone = starts.map(quietly)
      feed.restart()
      feed.flush()
    },
    onLastBye() {
      panelOpen = false
      feed.close()
      feed.fitLogs()
      refs.release()
      timeline.stacks = false
      for (const stop of whenAlone.splice(0)) if (stop) quietly(stop)
    },
  })

  function logLength(): number {
    return panelLimit ?? [...leases].flatMap(({ options }) => options?.limit ?? []).at(-1) ?? LOG_LENGTH
  }

  function fitLogs(): void {
    feed.fitLogs(logLength())
    feed.restart()
  }

  function leasesChanged(): void {
    bridgeStarted = [...leases].some(({ options }) => options)
    fitLogs()
    optionListeners.forEach(quietly)
  }

  return {
    open(probe, options) {
      const lease = { probe, options }
      leases.add(lease)
      if (options?.redact?.length) {
        redaction.addRules(options.redact)
        ruleListeners.forEach(quietly)
      }
      if (probe.version === 1 && !probes.has(probe)) {
        probes.set(probe, probe.listen(hear, { subscriptions }))
        for (const part of probe.parts()) hear({ type: 'created', part })
      }
      leasesChanged()
      return () => {
        leases.delete(lease)
        if (![...leases].some((other) => other.probe === probe)) {
          for (const part of probe.parts())
            if (part.kind === 'store' && part.inPast()) quietly(() => part.travel())
          probes.get(probe)?.()
          probes.delete(probe)
        }
        leasesChanged()
      }
    },
    catchUp: () =>
      backlog?.replay({
        hear,
        countDropped: timeline.log.countDropped,
        endTurn: timeline.showPendingCalls,
        setMoment: (moment) => (replayed = moment),
      }),
    directLine,
    hide: (text) => redaction.secrets.mask(text),
    flush() {
      for (let batches = 0, before = -1; before < seq && batches < MOST_BATCHES; batches++) {
        before = seq
        feed.flush()
      }
    },
    stop() {
      stopServing()
      for (const stop of [...stops, ...probes.values()]) quietly(stop)
    },
  }
}
