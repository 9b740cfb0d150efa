import { createStore, effect } from 'storelens'
import { describe, expect, test, vi } from 'vitest'
import { TABLE_ROWS } from '../../../bridge/protocol/limits.ts'
import { toLiteral } from '../../../bridge/protocol/literal.ts'
import { plain, startTestAgent } from '../test-panel.ts'
import { inTest } from './in-test.ts'

const createCart = (name = 'cart') =>
  inTest(() =>
    createStore(name, {
      state: { items: [] as { name: string; qty: number }[], note: '' },
      computed: {
        total(): number {
          return this.items.reduce((sum, item) => sum + item.qty, 0)
        },
      },
      actions: {
        add(name: string, qty = 1) {
          this.items.push({ name, qty })
        },
        look() {},
        async checkout(payment: Promise<string>) {
          this.note = await payment
        },
      },
    }),
  )

async function start(options = {}) {
  const bridge = startTestAgent(options)
  const cart = createCart()
  const panel = await bridge.openPanel()
  return { ...bridge, cart, panel, store: panel.store('cart').id }
}

test('nothing is posted or scheduled before a hello or after the last bye, and a late panel sees the past', async () => {
  const { wire, openPanel } = startTestAgent()
  const cart = createCart()
  const timers = vi.spyOn(globalThis, 'setTimeout')
  cart.actions.add('tea', 2)
  await Promise.resolve()
  expect([wire.sent, timers.mock.calls]).toEqual([[], []])

  const panel = await openPanel()
  expect(plain(panel.store('cart').state)).toEqual({ items: [{ name: 'tea', qty: 2 }], note: '' })
  const [entry] = panel.rows('timeline')
  expect(entry).toMatchObject({
    source: 'cart',
    action: 'add',
    args: ['tea', 2],
    origin: 'local',
    paths: ['items'],
    status: 'done',
  })
  expect(plain(entry!.patches[0]!.after)).toEqual([{ name: 'tea', qty: 2 }])

  panel.close()
  await Promise.resolve()
  timers.mockClear()
  cart.actions.add('jam')
  expect(timers).not.toHaveBeenCalled()
  timers.mockRestore()
})

test('the list follows stores that come and go, two of one name among them', async () => {
  const { panel, cart } = await start()
  createCart()
  await panel.settle()
  const [first, second] = panel.rows('stores')
  expect([first!.name, second!.name]).toEqual(['cart', 'cart'])
  cart.dispose()
  await panel.settle()
  expect(panel.rows('stores').map(({ id }) => id)).toEqual([second!.id])
  await expect(panel.request('reset', { store: first!.id })).rejects.toThrow('has been disposed')
})

test('a computed value shows its reads and runs, and runs for the panel only when asked', async () => {
  const { panel, cart, store } = await start()
  cart.actions.add('tea', 2)
  await panel.settle()
  expect(panel.store('cart').computed).toMatchObject([{ name: 'total', stale: true, runs: 0 }])
  expect(await panel.request('compute', { store, name: 'total' })).toBe(2)
  expect(panel.store('cart').computed).toMatchObject([
    { value: 2, stale: false, runs: 1, reads: [{ store, path: 'items' }] },
  ])
})

test('an action is pending, then done or failed, and one that writes nothing is listed too', async () => {
  const { panel, cart } = await start()
  let pay!: (receipt: string) => void
  const lines = () => panel.rows('timeline').map(({ action, kind, status }) => `${action} ${kind} ${status}`)
  const paying = cart.actions.checkout(new Promise((resolve) => (pay = resolve)))
  await panel.settle()
  expect(lines()).toEqual(['checkout call pending'])
  cart.actions.look()
  pay('paid')
  await paying
  await cart.actions.checkout(Promise.reject(new Error('declined'))).catch(() => {})
  await panel.settle()
  expect(lines()).toEqual([
    'checkout call done',
    'look call done',
    'checkout change done',
    'checkout call failed',
  ])
  expect(panel.rows('timeline')[0]!.duration).toBeGreaterThan(0)
  expect(panel.rows('timeline')[3]!.error).toMatchObject({ text: 'Error: declined' })
})

test('subscriptions show their paths and wakes until they end', async () => {
  const { panel, cart, store } = await start()
  const stop = cart.watch('note', () => {})
  cart.set('note', 'gift')
  cart.actions.add('tea')
  await panel.settle()
  expect(panel.rows('subscriptions')).toMatchObject([
    { kind: 'watch', wakes: 1, reads: [{ store, path: 'note' }] },
  ])
  stop()
  await panel.settle()
  expect(panel.rows('subscriptions')).toEqual([])
})

test('a full table counts what it leaves out, and takes it in when there is room', async () => {
  const { panel, cart } = await start()
  const stops = Array.from({ length: TABLE_ROWS + 5 }, () => cart.watch('note', () => {}))
  await panel.settle()
  expect([panel.rows('subscriptions').length, panel.omitted.subscriptions]).toEqual([TABLE_ROWS, 5])
  stops.slice(0, 3).forEach((stop) => stop())
  await panel.settle()
  expect([panel.rows('subscriptions').length, panel.omitted.subscriptions]).toEqual([TABLE_ROWS, 2])
})

test('a flood leaves the newest entries and a count of the others, whose states are let go', async () => {
  const { panel, cart } = await start({ limit: 20 })
  cart.set('note', 'first')
  const first = new WeakRef(cart.getState())
  for (let n = 1; n <= 1000; n++) cart.set('note', `${n}`)
  await panel.settle()
  expect(panel.rows('timeline').map(({ patches }) => patches[0]!.after)).toEqual(
    Array.from({ length: 20 }, (_, n) => `${981 + n}`),
  )
  expect(panel.omitted.timeline).toBe(981)
  await new Promise((later) => setTimeout(later))
  gc!()
  expect(first.deref()).toBeUndefined()
})

test('a lost message makes the panel ask for a snapshot', async () => {
  const { panel, cart, wire } = await start()
  wire.loseNext = true
  cart.actions.add('lost')
  await panel.settle()
  cart.actions.add('seen')
  await panel.settle()
  expect(panel.snapshots()).toBe(2)
  expect(panel.rows('timeline').map(({ args }) => args[0])).toEqual(['lost', 'seen'])
})

test('two panels are served together, and one can leave', async () => {
  const { panel, cart, openPanel } = await start()
  const second = await openPanel()
  panel.close()
  cart.actions.add('tea')
  await second.settle()
  expect(second.rows('timeline')).toHaveLength(1)
  await expect(panel.request('clear', {})).rejects.toThrow('no longer connected')
})

test('a topic that throws harms neither the app nor the other topics', async () => {
  const fail = () => {
    throw new Error('faulty topic')
  }
  const { openPanel } = startTestAgent({}, [
    fail,
    (agent) => {
      agent.on('change', fail)
      agent.whileConnected(fail)
      agent.table('status', fail, fail)
    },
  ])
  const panel = await openPanel()
  createCart().actions.add('tea')
  await panel.settle()
  expect(panel.rows('timeline')).toHaveLength(1)
})

describe('time travel', () => {
  async function withHistory() {
    const started = await start()
    const other = createCart('other')
    started.cart.actions.add('tea')
    other.set('note', 'one')
    started.cart.actions.add('jam')
    other.set('note', 'two')
    await started.panel.settle()
    const seen = () => [started.cart.getState().items.length, other.getState().note]
    return { ...started, other, seen, ids: started.panel.rows('timeline').map(({ id }) => id) }
  }

  test('moves all stores, in either direction, and logs nothing', async () => {
    const { panel, seen, ids } = await withHistory()
    for (const [at, expected] of [
      [0, [1, '']],
      [2, [2, 'one']],
      [1, [1, 'one']],
    ] as const) {
      await panel.request('travel', { entry: ids[at]! })
      expect([seen(), panel.rows('status')[0]!.travel]).toEqual([expected, ids[at]])
    }
    const states = await panel.request('stateAt', { entry: ids[3]! })
    expect(states.map(({ state }) => (plain(state) as any).note)).toEqual(['', 'two'])
    await panel.request('travel', { entry: null })
    expect([seen(), panel.rows('status')[0]!.travel, panel.rows('timeline').length]).toEqual([
      [2, 'two'],
      null,
      4,
    ])
  })

  test('ends when the last panel closes, and when the app has written to each store', async () => {
    const { panel, seen, ids, cart, other } = await withHistory()
    await panel.request('travel', { entry: ids[0]! })
    cart.actions.add('egg')
    other.set('note', 'three')
    await panel.settle()
    expect([seen(), panel.rows('status')[0]!.travel]).toEqual([[3, 'three'], null])
    await panel.request('travel', { entry: ids[0]! })
    panel.close()
    await vi.waitFor(() => expect(seen()).toEqual([3, 'three']))
  })

  test('goes to before the first entry', async () => {
    const { panel, seen } = await withHistory()
    await panel.request('travel', { entry: 0 })
    expect([seen(), panel.rows('status')[0]!.travel]).toEqual([[0, ''], 0])
  })

  test('refuses an entry that has been cleared', async () => {
    const { panel, ids } = await withHistory()
    await panel.request('clear', {})
    expect(panel.rows('timeline')).toEqual([])
    await expect(panel.request('travel', { entry: ids[0]! })).rejects.toThrow('has left the log')
  })
})

test('the panel edits a value, also under a Map key that is an object, and runs an action', async () => {
  const { panel, cart, store } = await start()
  const key = { id: 1 }
  const prices = inTest(() => createStore('prices', { state: { byItem: new Map([[key, 1n]]) } }))
  await panel.request('dispatch', { store, action: 'add', args: ['tea', 3] })
  await panel.request('set', { store, path: ['items', 0, 'qty'], value: 4 })
  await panel.request('set', {
    store: panel.store('prices').id,
    path: ['byItem', { at: 0 }],
    value: toLiteral(2n),
  })
  expect([cart.getState().items, prices.getState().byItem.get(key)]).toEqual([[{ name: 'tea', qty: 4 }], 2n])
  await expect(panel.request('dispatch', { store, action: 'ad', args: [] })).rejects.toThrow(/no action "ad"/)
  await panel.request('set', { store, path: ['__proto__', 'admin'], value: true }).catch(() => {})
  expect([({} as any).admin, (cart.getState() as any).admin]).toEqual([undefined, undefined])
})

test('readOnly refuses every command that writes, and still answers the others', async () => {
  const { panel, cart, store } = await start({ readOnly: true })
  cart.actions.add('tea')
  cart.actions.add('jam')
  await panel.settle()
  const state = cart.getState()
  const entry = panel.rows('timeline')[0]!.id
  for (const attempt of [
    () => panel.request('set', { store, path: ['note'], value: 'x' }),
    () => panel.request('dispatch', { store, action: 'add', args: ['egg'] }),
    () => panel.request('reset', { store }),
    () => panel.request('travel', { entry }),
  ])
    await expect(attempt()).rejects.toThrow('readOnly')
  expect(cart.getState()).toBe(state)
  expect(await panel.request('diff', { entry })).toHaveLength(1)
})

test('search finds keys, values and paths in the state and in the log', async () => {
  const { panel, cart, store } = await start()
  for (let n = 0; n < 300; n++) cart.actions.add(n === 250 ? 'Green Tea' : 'jam')
  await panel.settle()
  const search = (text: string) => panel.request('search', { text })
  expect(await search('green')).toEqual({
    hits: [{ store, path: 'items[250].name', keys: ['items', 250, 'name'], value: 'Green Tea' }],
    entries: [panel.rows('timeline')[250]!.id],
    complete: true,
  })
  expect((await search('items[7].qty')).hits.map(({ path }) => path)).toEqual(['items[7].qty'])
  expect((await search('cart.items[7]')).hits.map(({ path }) => path)).toEqual(['items[7]'])
  const many = await search('qty')
  expect([many.hits.length, many.complete]).toEqual([200, false])
})

test('a path names who wrote it and who reads it, through computed values too', async () => {
  const { panel, cart, store } = await start()
  cart.actions.add('tea')
  cart.actions.add('jam')
  cart.set('items[0].qty', 5)
  cart.set('note', 'gift')
  cart.watch('note', () => {})
  inTest(() => effect(() => void cart.state.total))
  const { writers, readers } = await panel.request('trace', { store, path: ['items', 0, 'qty'] })
  const ids = panel.rows('timeline').map(({ id }) => id)
  expect(writers).toEqual([ids[0], ids[2]])
  expect(
    panel
      .rows('subscriptions')
      .filter(({ id }) => readers.includes(id))
      .map(({ kind }) => kind)
      .sort(),
  ).toEqual(['computed', 'effect'])
})

test("an action's call stack is kept only while the panel wants it", async () => {
  const { panel, cart } = await start()
  const { stackTraceLimit } = Error
  const onAddClick = () => cart.actions.add('tea')
  onAddClick()
  await panel.request('stacks', { on: true })
  onAddClick()
  await panel.settle()
  expect(panel.rows('timeline').map(({ stack }) => stack)).toEqual([
    undefined,
    expect.stringContaining('onAddClick'),
  ])
  expect(Error.stackTraceLimit).toBe(stackTraceLimit)
})
