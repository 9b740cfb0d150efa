import { onTestFinished, vi } from 'vitest'
import { startAgent } from '../../bridge/page/agent/agent.ts'
import type { BridgeOptions, Topic } from '../../bridge/page/agent/types.ts'
import { connect, type Update } from '../../bridge/protocol/client.ts'
import type { Envelope } from '../../bridge/protocol/messages.ts'
import type { Row, TableName } from '../../bridge/protocol/topics.ts'
import { randomId, type Transport } from '../../bridge/protocol/transport.ts'
import { isBranch, type Value } from '../../bridge/protocol/value.ts'
import { allTopics } from '../../bridge/page/agent/topics/index.ts'
import { probe } from '../../library/probe/probe.ts'

/** Both ends of a transport in memory. Like `postMessage`, it delivers later. */
export function createWire() {
  const listeners = {
    agent: new Set<(message: Envelope) => void>(),
    panel: new Set<(message: Envelope) => void>(),
  }
  const wire = {
    /** All that has left the agent. */
    sent: [] as Envelope[],
    loseNext: false,
    end: (side: 'agent' | 'panel'): Transport => ({
      send(message) {
        if (side === 'agent') wire.sent.push(message)
        if (side === 'agent' && wire.loseNext) wire.loseNext = false
        else queueMicrotask(() => listeners[message.to].forEach((listener) => listener(message)))
      },
      listen(listener) {
        listeners[side].add(listener)
        return () => listeners[side].delete(listener)
      },
    }),
  }
  return wire
}

/** Connects the real client to the agent at the other end. */
export async function openPanelOn(wire: ReturnType<typeof createWire>) {
  const tables = new Map<string, Map<number, unknown>>()
  const omitted: Record<string, number> = {}
  let snapshots = 0
  function apply(updates: Update[]) {
    for (const { table, rows, removed, clearedBefore = 0, omitted: count } of updates) {
      const held = tables.get(table) ?? new Map()
      tables.set(table, held)
      for (const id of [...removed, ...[...held.keys()].filter((id) => id < clearedBefore)]) held.delete(id)
      for (const row of rows) held.set(row.id, row)
      omitted[table] = count
    }
  }
  const client = connect(
    { id: 0, panel: randomId(), transport: wire.end('panel') },
    {
      snapshot({ updates }) {
        snapshots++
        tables.clear()
        apply(updates)
      },
      batch: apply,
      outdated: () => {},
    },
  )
  await vi.waitUntil(() => snapshots, { interval: 1 })
  const rows = <Name extends TableName>(name: Name) => [...(tables.get(name)?.values() ?? [])] as Row<Name>[]
  return {
    ...client,
    rows,
    omitted,
    snapshots: () => snapshots,
    store: (name: string) => rows('stores').findLast((store) => store.name === name)!,
    /** Resolves once all that the agent has to tell has arrived. A reply follows the batch that is due. */
    async settle() {
      for (let before = -2; wire.sent.length > before + 1;) {
        before = wire.sent.length
        await client.request('search', { text: '' })
      }
    },
  }
}

/** Runs the real agent on the library's probe until the test ends. */
export function startTestAgent(options: BridgeOptions = {}, topics: Topic[] = allTopics) {
  const wire = createWire()
  const agent = startAgent({ transport: wire.end('agent'), topics })
  agent.open(probe, options)
  onTestFinished(agent.stop)

  return {
    wire,
    agent,
    openPanel: () => openPanelOn(wire),
    /** All that has left the page, as text. */ traffic: () => wire.sent.map(({ json }) => json).join('\n'),
  }
}

/** An encoded value as plain data, for a comparison. A leaf is its type and text: `'bigint 7'`. */
export function plain(value: Value | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (!isBranch(value)) return value.type === 'redacted' ? 'redacted' : `${value.type} ${value.text}`
  const pairs = value.entries.map(([key, child]) => [plain(key), plain(child)] as [string, unknown])
  if (value.type === 'array') return pairs.map(([, child]) => child)
  if (value.type === 'set') return new Set(pairs.map(([, child]) => child))
  return value.type === 'map' ? new Map(pairs) : Object.fromEntries(pairs)
}
