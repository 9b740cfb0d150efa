import fc from 'fast-check'
import { createStore } from 'storelens'
import { expect, test, vi } from 'vitest'
import { connect, type Update } from '../../../bridge/protocol/client.ts'
import { MESSAGE_LENGTH } from '../../../bridge/protocol/limits.ts'
import { PROTOCOL_VERSION, type Envelope } from '../../../bridge/protocol/messages.ts'
import { commands, tables } from '../../../bridge/protocol/topics.ts'
import { value } from '../../../bridge/protocol/value.ts'
import { inTest } from '../agent/in-test.ts'
import { createWire, startTestAgent } from '../test-panel.ts'

const wrap = (to: Envelope['to'], message: unknown, storelens = PROTOCOL_VERSION): Envelope => ({
  storelens,
  to,
  json: typeof message === 'string' ? message : JSON.stringify(message),
})
const delivered = () => new Promise(setImmediate)

function listeningClient() {
  const wire = createWire()
  const listener = { snapshot: vi.fn(), batch: vi.fn(), outdated: vi.fn() }
  const client = connect({ id: 0, panel: 'p', transport: wire.end('panel') }, listener)
  return { client, listener, send: wire.end('agent').send }
}

/** The message with one place in it replaced, as a fault or another release might. */
function damage(message: any, route: number[], junk: unknown): unknown {
  const keys = typeof message === 'object' && message ? Object.keys(message) : []
  if (!keys.length || !route.length) return junk
  const key = keys[route[0]! % keys.length]!
  return Object.assign(structuredClone(message), { [key]: damage(message[key], route.slice(1), junk) })
}
const junk = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(
    undefined,
    -1,
    1e300,
    '__proto__',
    'constructor',
    JSON.parse('{"__proto__":{"polluted":1}}'),
  ),
)
const damaged = (messages: unknown[]) =>
  fc.oneof(
    {
      weight: 9,
      arbitrary: fc
        .tuple(fc.constantFrom(...messages), fc.array(fc.nat(), { minLength: 1, maxLength: 9 }), junk)
        .map((parts) => JSON.stringify(damage(...parts))),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.constantFrom(...messages), fc.nat(200))
        .map(([message, end]) => JSON.stringify(message).slice(0, end)),
    },
  )

test('a panel is told which side to update', async () => {
  const { listener, send } = listeningClient()
  send(wrap('panel', '{}', PROTOCOL_VERSION + 1))
  send(wrap('panel', '{}', PROTOCOL_VERSION - 1))
  await delivered()
  expect(listener.outdated.mock.calls).toEqual([['panel'], ['agent']])
})

test('an agent answers a hello of another version with its own version, and nothing else', async () => {
  const { wire } = startTestAgent()
  wire.end('panel').send(wrap('agent', { type: 'hello', panel: 'p' }, PROTOCOL_VERSION + 1))
  await delivered()
  expect(wire.sent).toEqual([wrap('panel', '{}')])
})

test("a later release's tables, fields and kinds of value pass; a malformed row is counted", async () => {
  const { listener, send } = listeningClient()
  const row = {
    id: 1,
    name: 'cart',
    library: 'x',
    actions: [],
    state: { type: 'temporal', text: 'P1D' },
    inPast: false,
    computed: [],
    colour: 'red',
  }
  const update = { removed: [], omitted: 0 }
  const updates = [
    { ...update, table: 'stores', rows: [row, { id: 2 }] },
    { ...update, table: 'network', rows: [1] },
  ]
  send(wrap('panel', { type: 'snapshot', page: 'a', seq: 1, commands: [], updates, more: true }))
  await delivered()
  expect(listener.snapshot.mock.calls[0]![0].updates).toEqual([
    { table: 'stores', rows: [row], removed: [], omitted: 1 },
  ])
})

test('an unknown command, malformed input and an outsize message are refused by name', async () => {
  const panel = await startTestAgent().openPanel()
  await expect(panel.request('teleport' as 'clear', {})).rejects.toThrow('too old for "teleport"')
  await expect(panel.request('expand', { ref: -1 })).rejects.toThrow('malformed input for "expand"')
  await expect(panel.request('search', { text: 'x'.repeat(MESSAGE_LENGTH) })).rejects.toThrow(
    `may have ${MESSAGE_LENGTH} characters`,
  )
})

test('a value that is nested without end fails its check, and overflows no stack', () => {
  const json = '{"type":"array","ref":1,"size":1,"entries":[[0,'.repeat(20_000) + '1' + ']]}'.repeat(20_000)
  expect(value(JSON.parse(json))).toBe(false)
})

test('no damaged message makes a panel throw, or gives it a malformed row', async () => {
  const { wire, openPanel } = startTestAgent()
  const store = inTest(() => createStore('cart', { state: { items: new Map([[1, { at: new Date(0) }]]) } }))
  const panel = await openPanel()
  store.watch('items', () => {})
  store.set(['items', 2], { at: new Date(1) })
  await panel.settle()
  const [snapshot, ...others] = wire.sent.map(({ json }) => JSON.parse(json))
  const { listener, send } = listeningClient()
  for (const json of fc.sample(damaged([snapshot, ...others.filter(({ type }) => type === 'batch')]), {
    seed: 7,
    numRuns: 3000,
  })) {
    send(wrap('panel', snapshot))
    send(wrap('panel', json))
  }
  await delivered()
  const updates: Update[] = [
    ...listener.snapshot.mock.calls.flatMap(([found]) => found.updates),
    ...listener.batch.mock.calls.flat(2),
  ]
  expect(updates.filter(({ omitted }) => omitted === 1).length).toBeGreaterThan(50)
  expect(updates.every(({ table, rows }) => rows.every((row) => tables[table](row)))).toBe(true)
  expect(({} as any).polluted).toBeUndefined()
})

test('no damaged message makes the agent throw or change a prototype, and it goes on serving', async () => {
  const { wire, openPanel } = startTestAgent()
  const cart = inTest(() => createStore('cart', { state: { items: [1], note: '' } }))
  const panel = await openPanel()
  const store = panel.store('cart').id
  const input = {
    store,
    id: store,
    path: ['note'],
    value: { type: 'object', ref: 0, size: 1, entries: [['a', 1]] },
    action: 'add',
    args: [],
    ref: 1,
    entry: 1,
    text: 'a',
    name: 'a',
    on: false,
    wanted: [{ ref: 1, offset: 0 }],
  }
  const requests = Object.keys(commands).map((command) => ({
    type: 'request',
    panel: 'p',
    id: 1,
    command,
    input,
  }))
  const { send } = wire.end('panel')
  send(wrap('agent', { type: 'hello', panel: 'p' }))
  for (const json of fc.sample(damaged(requests), { seed: 7, numRuns: 3000 })) send(wrap('agent', json))
  await delivered()
  expect(wire.sent.filter(({ json }) => json.includes('malformed input')).length).toBeGreaterThan(20)
  await panel.request('set', { store, path: ['note'], value: 'still here' })
  expect(cart.getState().note).toBe('still here')
  expect([({} as any).polluted, Object.getPrototypeOf(cart.getState())]).toEqual([
    undefined,
    Object.prototype,
  ])
})
