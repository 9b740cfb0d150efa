// @vitest-environment jsdom
import { createChannel } from 'storelens/sync'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { stubNetwork } from './network.ts'

let network: ReturnType<typeof stubNetwork>
beforeEach(() => {
  vi.useFakeTimers()
  network = stubNetwork()
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
})

const pair = (sending = {}, receiving = {}) => [
  createChannel('chat', { source: 'one', ...sending }),
  createChannel('chat', { source: 'two', ...receiving }),
]
const payloads = (channel, list = 'received') => channel.getState()[list].map((message) => message.payload)
function pass(ms) {
  vi.advanceTimersByTime(ms)
  while (network.deliver());
}

test('a message reaches the others and their listeners, and not its sender', () => {
  const [one, two] = pair()
  const [heard, stopped] = [vi.fn(), vi.fn()]
  two.on('say', heard)
  two.on('say', stopped)()
  const payload = { text: 'hello' }
  one.post('say', payload)
  one.post('wave')
  payload.text = 'changed after posting'
  const timestamp = Date.now()
  pass(20)
  const message = {
    id: expect.any(String),
    type: 'say',
    payload: { text: 'hello' },
    source: 'one',
    timestamp,
  }
  expect(heard.mock.calls).toEqual([[message]])
  expect(stopped).not.toHaveBeenCalled()
  expect(one.getState()).toMatchObject({ received: [], sent: two.getState().received })
  expect([
    two.latest()!.type,
    two.latest({ type: 'say', source: 'one' }),
    two.latest({ source: 'x' }),
  ]).toEqual(['wave', message, null])
})

test('messages travel together and in order, and an unbatched one takes those before it along', () => {
  const [one, two] = pair({ unbatched: ['alarm'] })
  one.post('say', 1)
  one.post('say', 2)
  pass(19)
  expect(payloads(two)).toEqual([])
  pass(1)
  one.post('say', 3)
  one.post('alarm', 4)
  pass(0)
  expect([payloads(two), network.posted.length]).toEqual([[1, 2, 3, 4], 2])
})

test('namespace, types, keepLatest and limit choose what is kept', () => {
  const one = createChannel('chat', { batchMs: 0, limit: 3 })
  const options = [{ namespace: 'other' }, { types: ['even'] }, { keepLatest: true }, { limit: 2 }]
  const others = options.map((option) => createChannel('chat', option))
  for (const n of [1, 2, 3, 4]) one.post(n % 2 ? 'odd' : 'even', n)
  pass(0)
  expect(others.map((channel) => payloads(channel))).toEqual([[], [2, 4], [4], [3, 4]])
  expect(payloads(one, 'sent')).toEqual([2, 3, 4])
})

test('a repeat arrives, unless it comes within dedupeMs', () => {
  const [one, deduped] = pair({ batchMs: 0 }, { dedupeMs: 100 })
  const plain = createChannel('chat')
  for (const [n, wait] of [
    [1, 0],
    [1, 99],
    [2, 0],
    [1, 1],
  ]) {
    one.post('say', { n })
    pass(wait)
  }
  expect(payloads(plain)).toHaveLength(4)
  expect(payloads(deduped)).toEqual([{ n: 1 }, { n: 2 }, { n: 1 }])
})

test('an expired message leaves both lists by itself, and one that expires on the way never arrives', () => {
  const [one, two] = pair()
  one.post('say', 'far', { ttl: 2 ** 33 })
  one.post('say', 'second', { expiresAt: Date.now() + 200 })
  one.post('say', 'first', { ttl: 100 })
  one.post('say', 'stale', { ttl: 5 })
  pass(20)
  expect(payloads(two)).toEqual(['far', 'second', 'first'])
  pass(80)
  expect(payloads(two)).toEqual(['far', 'second'])
  pass(100)
  expect([payloads(two), payloads(one, 'sent')]).toEqual([['far'], ['far']])
})

test('a clear removes what matches every list, and with sync also in the other tabs', () => {
  const [one, two] = pair({ batchMs: 0 })
  const three = createChannel('chat', { source: 'three', batchMs: 0 })
  for (const [type, n] of [
    ['a', 1],
    ['b', 2],
    ['b', 3],
  ] as const)
    one.post(type, n)
  pass(0)
  three.post('a', 4)
  three.post('b', 5)
  pass(0)
  two.clearReceived({ types: ['b'], sources: ['three'], ids: [] })
  one.clearSent({ ids: [one.getState().sent[1].id] })
  expect([payloads(two), payloads(one, 'sent')]).toEqual([
    [1, 2, 3, 4],
    [1, 3],
  ])
  one.clearSent({ types: ['a'], sync: true })
  pass(0)
  expect(payloads(two)).toEqual([2, 3, 4])
  two.clearReceived()
  expect(payloads(two)).toEqual([])
})

test('ping resolves to the sources that answered', async () => {
  const [one] = pair()
  createChannel('chat', { source: 'closed' }).close()
  const sources = one.ping()
  pass(0)
  await vi.advanceTimersByTimeAsync(299)
  expect(one.getState().pinging).toBe(true)
  await vi.advanceTimersByTimeAsync(1)
  expect([await sources, one.getState().pinging]).toEqual([['two'], false])
})

test('close sends what is waiting, may be called twice, and a later post says that it is closed', () => {
  const [one, two] = pair()
  one.post('say', 'last')
  one.close()
  one.close()
  one.post('say', 'too late')
  pass(20)
  expect(payloads(two)).toEqual(['last'])
  expect(one.getState().error!.message).toMatch('the channel is closed')
})

test('a payload that cannot be cloned, or a listener that throws, loses no other message', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  const [one, two] = pair()
  const heard: unknown[] = []
  two.on('say', () => JSON.parse(''))
  two.on('say', ({ payload }) => heard.push(payload))
  for (const payload of [1, () => {}, 3]) one.post('say', payload)
  pass(20)
  expect([heard, payloads(one, 'sent'), logged.mock.calls.length]).toEqual([[1, 3], [1, 3], 2])
  expect(one.getState().error!.message).toMatch('"say" was not sent on "chat": its payload cannot be cloned')
})

test('malformed packets are dropped', () => {
  const [, two] = pair()
  const sender = new BroadcastChannel(network.channels[0].name)
  for (const packet of [
    {},
    { kind: 'messages' },
    { kind: 'messages', messages: [null, { type: 1 }] },
    { kind: 'clear' },
  ]) {
    sender.postMessage({ storelens: 1, ...packet })
  }
  pass(0)
  expect(two.getState().received).toEqual([])
})

test('a missing BroadcastChannel sets error', async () => {
  vi.stubGlobal('BroadcastChannel', undefined)
  const channel = createChannel('chat')
  channel.post('say', 1)
  expect(channel.getState().error!.message).toMatch('there is no BroadcastChannel')
  expect(await channel.ping()).toEqual([])
})
