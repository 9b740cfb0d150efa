import { addCleanup, checkNumber, createSignal, logError } from '../core/internal.ts'
import { sameValue } from '../merging/same-value.ts'
import type { ChannelPart } from '../probe/channel.ts'
import { hasDevtools, register, report } from '../probe/probe.ts'
import { onServer } from '../storage/on-server.ts'
import { watchPageExit } from '../storage/page-exit.ts'
import type { Channel, ChannelMessage, ChannelOptions, ChannelState, MessageFilter } from './channel-types.ts'
import { openPort, randomName, type Port } from './port.ts'

type Packet =
  | { kind: 'messages'; messages: ChannelMessage[] }
  | { kind: 'clear'; filter: MessageFilter; peer: string }
  | { kind: 'ping' }
  | { kind: 'pong'; source: string }
type Timer = ReturnType<typeof setTimeout> | undefined

/** A longer delay would make a timer fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1

const isLive = (message: ChannelMessage): boolean => Date.now() < (message.expiresAt ?? Infinity)
const isMessage = (data: ChannelMessage | undefined): boolean =>
  [data?.id, data?.type, data?.source].every((field) => typeof field === 'string') &&
  typeof (data!.expiresAt ?? 0) === 'number'
const allows = (list: readonly string[] | undefined, item: string): boolean =>
  !Array.isArray(list) || !list.length || list.includes(item)
const matches = (message: ChannelMessage, filter: MessageFilter): boolean =>
  allows(filter.ids, message.id) &&
  allows(filter.types, message.type) &&
  allows(filter.sources, message.source)

/**
 * Typed messages between tabs. Each call is a peer of its own, and on a server it does nothing.
 *
 * @example
 * const session = createChannel<{ logout: undefined }>('session')
 * session.on('logout', () => location.reload())
 */
export function createChannel<Payloads extends object = Record<string, unknown>>(
  name: string,
  options?: ChannelOptions<NoInfer<Payloads>>,
): Channel<Payloads>
export function createChannel(name: string, options: ChannelOptions = {}): Channel {
  if (typeof name !== 'string' || !name) throw new Error('storelens: a channel needs a name.')
  for (const key of ['batchMs', 'dedupeMs', 'limit'] as const) checkNumber(key, options[key], key === 'limit')
  const peer = randomName()
  const { source = `tab-${peer}`, namespace = '', batchMs = 20, dedupeMs = 0, limit = 1000 } = options
  const signal = createSignal<ChannelState>(
    { received: [], sent: [], pinging: false, error: undefined },
    `channel ${name}`,
  )
  const update = (change: Partial<ChannelState>): void => signal.set({ ...signal.getState(), ...change })
  const part: ChannelPart = { kind: 'channel', name }
  const listeners = new Set<{ type: string; listener(message: ChannelMessage): void }>()
  const pings = new Set<Set<string>>()
  let recent: { message: ChannelMessage; time: number }[] = []
  let outbox: ChannelMessage[] = []
  let port: Port<Packet> | undefined
  let batchTimer: Timer
  let expiryTimer: Timer
  let nextExpiry = Infinity
  let posted = 0
  let closing = false

  function flush(): void {
    clearTimeout(batchTimer)
    batchTimer = undefined
    const messages = outbox
    outbox = []
    if (messages.length) port?.post({ kind: 'messages', messages })
  }

  function send(packet: Packet): void {
    flush()
    port?.post(packet)
  }

  function keep(list: 'received' | 'sent', test: (message: ChannelMessage) => boolean): void {
    const messages = signal.getState()[list]
    const kept = messages.filter(test)
    if (kept.length < messages.length) update({ [list]: kept })
  }

  function append(list: 'received' | 'sent', messages: ChannelMessage[], most: number): void {
    const all = signal.getState()[list].concat(messages)
    messages.forEach(watchExpiry)
    update({ [list]: all.slice(Math.max(all.length - most, 0)) })
  }

  function watchExpiry({ expiresAt = Infinity }: ChannelMessage): void {
    if (!(expiresAt < nextExpiry)) return
    nextExpiry = expiresAt
    clearTimeout(expiryTimer)
    expiryTimer = setTimeout(expire, Math.min(expiresAt - Date.now(), LONGEST_DELAY))
  }

  function expire(): void {
    nextExpiry = Infinity
    for (const list of ['received', 'sent'] as const) {
      keep(list, isLive)
      signal.getState()[list].forEach(watchExpiry)
    }
  }

  function isRepeat(message: ChannelMessage): boolean {
    if (!dedupeMs) return false
    const time = Date.now()
    const content = ({ type, source, payload }: ChannelMessage): unknown => [type, source, payload]
    recent = recent.filter((seen) => time - seen.time < dedupeMs)
    if (recent.some((seen) => sameValue(content(seen.message), content(message)))) return true
    recent.push({ message, time })
    return false
  }

  function deliver(arrived: ChannelMessage[]): void {
    const messages = arrived.filter(
      (message) =>
        isMessage(message) && isLive(message) && allows(options.types, message.type) && !isRepeat(message),
    )
    if (messages.length) append('received', messages, options.keepLatest ? 1 : limit)
    for (const message of messages) {
      report?.({ type: 'message', channel: part, received: true, message })
      for (const entry of [...listeners]) {
        try {
          if (entry.type === message.type && listeners.has(entry)) entry.listener(message)
        } catch (error) {
          logError(error)
        }
      }
    }
  }

  function receive(packet: Packet): void {
    if (packet.kind === 'messages' && Array.isArray(packet.messages)) deliver(packet.messages)
    else if (packet.kind === 'ping') send({ kind: 'pong', source })
    else if (packet.kind === 'pong' && typeof packet.source === 'string') {
      for (const sources of pings) sources.add(packet.source)
    } else if (packet.kind === 'clear' && packet.filter) {
      keep(
        'received',
        (message) => !(message.id.startsWith(`${packet.peer}-`) && matches(message, packet.filter)),
      )
    }
  }

  const stops: (() => void)[] = []
  // Node has a `BroadcastChannel` too, which would carry one request's state into another's.
  if (!onServer()) {
    if (hasDevtools) stops.push(register(part))
    stops.push(watchPageExit(flush, (isClosing) => (closing = isClosing) && flush()))
    try {
      port = openPort(`channel:${JSON.stringify([namespace, name])}`, receive)
    } catch (error) {
      update({ error: error as Error })
    }
  }

  return {
    getState: signal.getState,
    subscribe: signal.subscribe,
    post(type, payload?: unknown, { ttl, expiresAt }: { ttl?: number; expiresAt?: number } = {}) {
      if (typeof type !== 'string') throw new Error(`storelens: a message on "${name}" needs a type.`)
      checkNumber('ttl', ttl, true)
      checkNumber('expiresAt', expiresAt, true)
      const fail = (reason: string, cause?: unknown): void =>
        update({ error: new Error(`storelens: "${type}" was not sent on "${name}": ${reason}`, { cause }) })
      if (!port) return void (stops.length && !signal.getState().error && fail('the channel is closed.'))
      try {
        // Cloning now keeps one bad payload from taking its whole batch with it.
        payload = structuredClone(payload)
      } catch (cause) {
        return fail(`its payload cannot be cloned (${(cause as Error).message})`, cause)
      }
      const timestamp = Date.now()
      expiresAt ??= ttl === undefined ? undefined : timestamp + ttl
      const message = { id: `${peer}-${++posted}`, type, payload, source, timestamp, expiresAt }
      outbox.push(message)
      if (!batchMs || closing || options.unbatched?.includes(type)) flush()
      else batchTimer ??= setTimeout(flush, batchMs)
      report?.({ type: 'message', channel: part, received: false, message })
      if (isLive(message)) append('sent', [message], limit)
    },
    on(type, listener) {
      if (typeof listener !== 'function') throw new Error(`storelens: on("${type}") needs a listener.`)
      const entry = { type, listener }
      listeners.add(entry)
      return addCleanup(() => void listeners.delete(entry))
    },
    latest: (({ type, source } = {}) =>
      signal
        .getState()
        .received.findLast(
          (message) =>
            isLive(message) &&
            message.type === (type ?? message.type) &&
            message.source === (source ?? message.source),
        ) ?? null) as Channel['latest'],
    clearReceived: (filter = {}) => keep('received', (message) => !matches(message, filter)),
    clearSent({ sync, ids, types, sources } = {}) {
      const filter = { ids: ids && [...ids], types: types && [...types], sources: sources && [...sources] }
      keep('sent', (message) => !matches(message, filter))
      if (sync) send({ kind: 'clear', filter, peer })
    },
    async ping(timeoutMs = 300) {
      checkNumber('timeoutMs', timeoutMs)
      if (!port) return []
      const sources = new Set<string>()
      pings.add(sources)
      update({ pinging: true })
      send({ kind: 'ping' })
      await new Promise((resolve) => setTimeout(resolve, timeoutMs))
      pings.delete(sources)
      if (!pings.size) update({ pinging: false })
      return [...sources]
    },
    close: addCleanup(() => {
      flush()
      port?.close()
      port = undefined
      clearTimeout(expiryTimer)
      listeners.clear()
      for (const stop of stops) stop()
    }),
  }
}
