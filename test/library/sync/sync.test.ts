// @vitest-environment jsdom
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { sync } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { coreOf } from '../../../library/core/store/store-core.ts'
import { LOG_LIMIT } from '../../../library/sync/limits.ts'
import { heldStorage, memoryStorage } from '../persist/memory-storage.ts'
import { stubNetwork } from './network.ts'

let network: ReturnType<typeof stubNetwork>
beforeEach(() => {
  vi.useFakeTimers()
  network = stubNetwork()
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

const row = (id, n = 0) => ({ id, n })
const initial = { rows: [row('a'), row('b'), row('c')], done: [], title: '', x: 0, byKey: {} }

function openTab({ storage, state = initial, ...options }: any = {}) {
  const store = createStore('board', { state: structuredClone(state) })
  const saved = storage && persist(store, { storage })
  const changes: string[] = []
  store.onChange((change) => changes.push(`${change.origin} ${change.action}`))
  return Object.assign(store, { saved, changes, shared: sync(store, options) })
}

async function openTabs(count, options?) {
  const tabs = Array.from({ length: count }, () => openTab(options))
  await network.settle()
  network.posted.length = 0
  return tabs
}

async function agreed(tabs) {
  await network.settle()
  for (const tab of tabs) expect(tab.getState()).toEqual(tabs[0].getState())
  return tabs[0].getState()
}

test('with persist and sync, one write makes one change in each tab, and then silence', async () => {
  const storage = memoryStorage()
  const tabs = await openTabs(3, { storage })
  const untouched = tabs[1].getState().rows[0]
  tabs[0].update((state) => state.rows.push(row('d')), 'add')
  expect((await agreed(tabs)).rows).toHaveLength(4)
  expect(tabs.map((tab) => tab.changes)).toEqual([['local add'], ['sync add'], ['sync add']])
  expect(network.posted).toHaveLength(1)
  expect(JSON.stringify(network.posted)).not.toContain('"a"')
  expect(tabs[1].getState().rows[0]).toBe(untouched)
  expect(openTab({ storage }).getState().rows).toHaveLength(4)
})

test('a tab that ends before it has stored a synced row does not store it twice', async () => {
  const storage = memoryStorage()
  const tabs = await openTabs(2, { storage })
  tabs[0].update((state) => state.rows.push(row('d')))
  await tabs[0].saved.flush()
  network.deliver()
  tabs[1].set('x', 1)
  tabs[1].dispose()
  expect(openTab({ storage }).getState().rows).toHaveLength(4)
})

describe('a new tab', () => {
  test('catches up, and keeps what it wrote before the answer came', async () => {
    const [old] = await openTabs(1)
    old.update((state) => void (state.rows.shift(), (state.title = 'old')))
    const fresh = openTab()
    fresh.set('rows[2].n', 1)
    fresh.update((state) => state.rows.push(row('d')))
    expect(fresh.shared.getState().status).toBe('loading')
    await vi.advanceTimersByTimeAsync(0)
    while (network.deliver());
    await fresh.shared.ready
    expect(fresh.getState().title).toBe('old')
    expect((await agreed([old, fresh])).rows).toEqual([row('b'), row('c', 1), row('d')])
  })

  test('gets a change whose writer closed before the tab that answered had heard of it', async () => {
    const [one, two] = await openTabs(2)
    one.set('title', 'last words')
    one.dispose()
    vi.advanceTimersByTime(5)
    const fresh = openTab()
    await vi.advanceTimersByTimeAsync(0)
    network.deliver(1)
    expect(network.posted.at(-1)).toMatchObject({ kind: 'snapshot', state: { title: '' } })
    expect((await agreed([two, fresh])).title).toBe('last words')
  })

  test('waits for its slow storage, so that no stored row is doubled or lost', async () => {
    const storage = memoryStorage()
    const [old] = await openTabs(1, { storage })
    old.update((state) => state.rows.push(row('d')))
    await network.settle()
    const slow = heldStorage(storage.entries)
    const fresh = openTab()
    persist(fresh, { storage: slow })
    fresh.update((state) => state.rows.push(row('e')))
    await network.settle()
    await slow.finish()
    expect((await agreed([old, fresh])).rows.map(({ id }) => id).join('')).toBe('abcde')
  })

  test('whose first read failed does not add the stored rows to those that it was sent', async () => {
    const storage = memoryStorage()
    const [old] = await openTabs(1, { storage })
    old.update((state) => state.rows.push(row('d')))
    await network.settle()
    const stale = memoryStorage({ ...storage.entries })
    old.update((state) => state.rows.push(row('e')))
    const getItem = vi.fn(stale.getItem).mockImplementationOnce(() => JSON.parse(''))
    const fresh = openTab({ storage: { ...stale, getItem } })
    expect((await agreed([old, fresh])).rows.map(({ id }) => id).join('')).toBe('abcde')
    expect(fresh.saved.getState().status).toBe('ready')
  })

  test('that loads the rows which the others already have does not double them', async () => {
    const [old] = await openTabs(1)
    old.set('done', [row('x'), row('y')])
    const fresh = openTab()
    fresh.set('done', [row('x'), row('y'), row('z')])
    expect((await agreed([old, fresh])).done).toEqual([row('x'), row('y'), row('z')])
  })

  test('of a later release keeps the keys that the open tabs do not have', async () => {
    const [old] = await openTabs(1, { state: { tags: { work: 1 } } })
    old.set('tags', {})
    const fresh = openTab({ state: { tags: { work: 1 }, theme: 'light' } })
    await network.settle()
    expect(fresh.getState()).toEqual({ tags: {}, theme: 'light' })
  })
})

describe('writes at the same moment', () => {
  test('to different paths, and appends to one array, are all kept', async () => {
    const tabs = await openTabs(3)
    tabs.forEach((tab, index) =>
      tab.update((state) => void (state.done.push(index), (state.byKey[`k${index}`] = index))),
    )
    expect(await agreed(tabs)).toMatchObject({ done: [0, 1, 2], byKey: { k0: 0, k1: 1, k2: 2 } })
    for (const tab of tabs) expect(Object.keys(tab.getState().byKey)).toEqual(['k0', 'k1', 'k2'])
  })

  test('to one path end with the later one', async () => {
    const tabs = await openTabs(2)
    tabs[1].set('title', 'earlier')
    tabs[0].set('title', 'later')
    expect((await agreed(tabs)).title).toBe('later')
  })

  const edit = (state) => (state.rows[1].n = 1)
  test.each([
    ['removes a row above it', (state) => state.rows.shift(), { rows: [row('b', 1), row('c')] }],
    [
      'filters the list',
      (state) => (state.rows = state.rows.filter(({ id }) => id === 'b')),
      { rows: [row('b', 1)] },
    ],
    [
      'moves it down',
      (state) => state.rows.push(...state.rows.splice(1, 1)),
      { rows: [row('a'), row('c'), row('b', 1)] },
    ],
    ['reverses the list', (state) => state.rows.reverse(), { rows: [row('c'), row('b', 1), row('a')] }],
    [
      'moves it to another list',
      (state) => state.done.push(...state.rows.splice(1, 1)),
      { done: [row('b', 1)] },
    ],
    [
      'moves and changes it',
      (state) => state.done.push({ ...state.rows.splice(1, 1)[0], closed: true }),
      { done: [{ id: 'b', n: 1, closed: true }] },
    ],
    ['removes it', (state) => state.rows.splice(1, 1), { rows: [row('a'), row('c')] }],
  ])('an edit stays with its row while another tab %s', async (_, change, expected) => {
    for (const order of [
      [edit, change],
      [change, edit],
    ]) {
      const tabs = await openTabs(2)
      tabs.forEach((tab, index) => tab.update((state) => void order[index](state)))
      expect(await agreed(tabs)).toMatchObject(expected)
      expect(network.posted).toHaveLength(2)
      for (const tab of tabs) tab.dispose()
    }
  })

  test('a row that two tabs move is there once, and one that two tabs remove takes no other with it', async () => {
    const tabs = await openTabs(2)
    tabs[0].update((state) => state.done.push(state.rows.pop()))
    tabs[1].update((state) => state.rows.unshift(state.rows.pop()))
    expect(await agreed(tabs)).toMatchObject({ rows: [row('c'), row('a'), row('b')], done: [] })
    for (const tab of tabs) tab.update((state) => state.rows.shift())
    expect((await agreed(tabs)).rows).toEqual([row('a'), row('b')])
  })

  test.each(['at the same moment', 'one after the other'])(
    'a row that two tabs remove and put back %s is there once',
    async (when) => {
      const tabs = await openTabs(2)
      const histories = tabs.map((tab) => undoable(tab))
      for (const tab of tabs) tab.update((state) => state.rows.shift())
      await network.settle()
      histories[0].undo()
      if (when === 'one after the other') await network.settle()
      histories[1].undo()
      expect((await agreed(tabs)).rows).toEqual(initial.rows)
    },
  )

  test("undo takes back only this tab's step, in both tabs", async () => {
    const tabs = await openTabs(2)
    const steps = undoable(tabs[0])
    tabs[1].update((state) => state.rows.shift())
    tabs[0].set('rows[2].n', 1)
    await network.settle()
    steps.undo()
    expect((await agreed(tabs)).rows).toEqual([row('b'), row('c')])
    expect(steps.getState().canUndo).toBe(false)
  })
})

describe('a tab that freezes', () => {
  test('catches up with more changes than the log holds, and its own late change is kept', async () => {
    const tabs = await openTabs(2)
    network.channels.forEach((channel) => (channel.frozen = true))
    tabs[1].set('rows[2].n', 1)
    tabs[0].update((state) => state.rows.shift())
    for (let x = 1; x <= LOG_LIMIT + 100; x++) tabs[0].set('x', x)
    network.channels.forEach((channel) => (channel.frozen = false))
    expect(await agreed(tabs)).toMatchObject({ x: LOG_LIMIT + 100, rows: [row('b'), row('c', 1)] })
  })

  test('does not undo the work of tabs that came and went meanwhile', async () => {
    const storage = memoryStorage()
    const [frozen] = await openTabs(1, { storage })
    frozen.update((state) => state.rows.shift())
    await network.settle()
    network.channels[0].frozen = true
    const [visitor] = await openTabs(1, { storage })
    visitor.set('rows[1].n', 1)
    visitor.update((state) => state.rows.push(row('d')))
    visitor.dispose()
    const [latest] = await openTabs(1, { storage })
    latest.set('rows[2].n', 2)
    network.channels[0].frozen = false
    expect((await agreed([frozen, latest])).rows).toEqual([row('b'), row('c', 1), row('d', 2)])
  })

  test('recovers the messages that it missed', async () => {
    const tabs = await openTabs(2)
    tabs[0].update((state) => state.done.push('one'))
    tabs[1].update((state) => state.done.push('two'))
    network.lose()
    window.dispatchEvent(new Event('pageshow'))
    expect([...(await agreed(tabs)).done].sort()).toEqual(['one', 'two'])
  })
})

test('the log lets go of old changes', async () => {
  const tabs = await openTabs(2)
  tabs[0].set('byKey', { big: {} })
  await network.settle()
  const held = tabs.map((tab) => new WeakRef(tab.getState().byKey.big))
  tabs[0].set('byKey', {})
  for (let x = 1; x <= LOG_LIMIT + 1; x++) tabs[0].set('x', x)
  await network.settle()
  vi.useRealTimers()
  await new Promise((resolve) => setTimeout(resolve))
  gc!()
  expect(held.map((ref) => ref.deref())).toEqual([undefined, undefined])
})

test('only the chosen paths and the same channel are shared', async () => {
  const state = { user: { name: '', token: '' }, draft: '' }
  const tabs = await openTabs(2, { state, paths: ['user.name'] })
  const [stranger] = await openTabs(1, { state, channel: 'other' })
  tabs[0].setState({ user: { name: 'Ada', token: 'secret' }, draft: 'secret' })
  await network.settle()
  expect(tabs[1].getState()).toEqual({ user: { name: 'Ada', token: '' }, draft: '' })
  tabs[0].set('user', null)
  await network.settle()
  tabs[0].set('user', { name: 'Bo', token: 'secret' })
  const [late] = await openTabs(1, { state, paths: ['user.name'] })
  expect([tabs[1].get('user.name'), late.get('user')]).toEqual(['Bo', { name: 'Bo', token: '' }])
  expect(stranger.getState()).toEqual(state)
})

test('Maps, Sets, Dates and a key named __proto__ arrive as they are', async () => {
  const tabs = await openTabs(2, { state: { map: new Map(), set: new Set(), byKey: {} } })
  const key = { id: 1 }
  tabs[0].update(
    (state) => void (state.map.set(key, { n: 1 }).set(2, new Date(2)), state.set.add(3n).add(key)),
  )
  tabs[0].update((state) => void (state.map.get(key).n++, state.set.delete(3n)))
  tabs[0].set('byKey', JSON.parse('{"__proto__":{"polluted":1}}'))
  const state = await agreed(tabs.toReversed())
  expect([[...state.map], [...state.set]]).toEqual([
    [
      [key, { n: 2 }],
      [2, new Date(2)],
    ],
    [key],
  ])
  expect([Object.keys(state.byKey), state.byKey.polluted]).toEqual([['__proto__'], undefined])
})

test('a value that cannot be cloned is named, and holds up no other write', async () => {
  const tabs = await openTabs(2)
  tabs[0].setState({ title: 'sent', done: [{ run() {} }] })
  await network.settle()
  expect(tabs[0].shared.getState().error!.message).toMatch('the value at "done[0].run" cannot be sent')
  expect(tabs[1].getState().title).toBe('sent')
  tabs[0].set('done[0].run', 'later')
  expect((await agreed(tabs)).done).toEqual([{ run: 'later' }])
  expect(tabs[0].shared.getState()).toEqual({ status: 'ready', error: undefined })
})

test('time travel reaches no other tab, and their changes apply to the present', async () => {
  const tabs = await openTabs(2)
  tabs[0].set('title', 'present')
  await network.settle()
  coreOf(tabs[0]).part.travel(initial)
  expect(network.posted).toHaveLength(1)
  tabs[1].set('x', 1)
  expect(await agreed(tabs)).toMatchObject({ title: 'present', x: 1 })
})

test('malformed messages change nothing', async () => {
  const tabs = await openTabs(2)
  tabs[0].set('x', 1)
  const before = await agreed(tabs)
  const [change] = network.posted
  const sender = new BroadcastChannel(network.channels[0].name)
  const edits = [
    null,
    [null],
    [{ op: 'splice' }],
    [{ op: 'set', address: ['__proto__', 'x'], kind: 1, value: 1 }],
  ]
  for (const data of [
    null,
    'text',
    { storelens: 1 },
    { ...change, storelens: 2 },
    { ...change, kind: 'snapshot' },
  ]) {
    sender.postMessage(data)
  }
  edits.forEach((bad, index) => sender.postMessage({ ...change, from: `stranger ${index}`, edits: bad }))
  expect(await agreed(tabs)).toBe(before)
  expect(({} as any).x).toBeUndefined()
})

test('a stopped tab neither sends nor takes changes, but what it wrote just before is sent', async () => {
  const [listener] = await openTabs(1)
  const tab = openTab()
  tab.set('x', 1)
  tab.shared.stop()
  tab.set('x', 2)
  listener.set('title', 'unheard')
  await network.settle()
  expect([listener.getState().x, tab.getState().title]).toEqual([1, ''])
})

test('without BroadcastChannel the store works, and the error says why it is alone', async () => {
  vi.stubGlobal('BroadcastChannel', undefined)
  const tab = openTab()
  await tab.shared.ready
  tab.set('x', 1)
  expect(tab.shared.getState().error!.message).toMatch('there is no BroadcastChannel')
})

describe('a write that changes nothing, made before a new tab has caught up', () => {
  test.each([
    ['a value', (tab) => tab.set('title', ''), { title: '' }],
    ['an empty list', (tab) => tab.set('done', []), { done: [] }],
    ['a deletion', (tab) => delete tab.state.byKey.a, { byKey: {} }],
    ['reset', (tab) => tab.reset(), initial],
  ])('%s wins over what the other tabs have', async (_, write, expected) => {
    for (const storage of [undefined, memoryStorage()]) {
      const [old] = await openTabs(1, { storage })
      const signedIn = { title: 'secret', x: 1, done: [1], byKey: { a: 1 } }
      old.setState(signedIn)
      const fresh = openTab({ storage })
      write(fresh)
      expect(await agreed([old, fresh])).toEqual({ ...initial, ...signedIn, ...expected })
      for (const tab of [old, fresh]) tab.dispose()
    }
  })

  test('only the synced paths are sent, and once the tab has caught up, nothing', async () => {
    const [old] = await openTabs(1)
    old.setState({ title: 'secret', x: 1 })
    const fresh = openTab({ paths: ['title'] })
    fresh.reset()
    await network.settle()
    expect([old.getState().title, old.getState().x]).toEqual(['', 1])
    network.posted.length = 0
    fresh.set('title', '')
    await network.settle()
    expect(network.posted).toEqual([])
  })
})
