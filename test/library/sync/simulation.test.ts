// @vitest-environment jsdom
import fc from 'fast-check'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { sync } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { afterEach, expect, test, vi } from 'vitest'
import { memoryStorage } from '../persist/memory-storage.ts'
import { stubNetwork } from './network.ts'

const limits = vi.hoisted(() => ({ LOG_LIMIT: 0, ALONE_MS: 200, RETRY_MS: 500, RETRIES: 6 }))
vi.mock('../../../library/sync/limits.ts', () => limits)

const { random } = Math
afterEach(() => {
  Math.random = random
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

const EVENTS = [
  ...['append', 'insert', 'remove', 'edit', 'edit', 'move', 'key', 'title', 'undo', 'undo', 'redo'],
  ...['deliver', 'deliver', 'deliver', 'deliver', 'wait', 'reload', 'freeze'],
]
const rowsOf = (state) => [...state.todo, ...state.done]
/** What a state holds: each row, each edit with the row that it is in, and each key. */
const factsOf = (state) =>
  new Set([
    ...rowsOf(state).flatMap((row) => [row.id, ...Object.keys(row.marks).map((mark) => `${row.id}.${mark}`)]),
    ...state.byKey.keys(),
  ])

async function simulate(count: number, events: [string, number, number][], stores: { dispose(): void }[]) {
  vi.useFakeTimers()
  // Tabs get random names, which break ties.
  let seed = 1
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const network = stubNetwork()
  const storage = memoryStorage()
  const [made, removed] = [new Set<string>(), new Set<string>()]
  const titles = new Set([''])

  async function openTab() {
    const todo = ['a', 'b', 'c'].map((id) => ({ id, marks: {} }))
    const store = createStore('board', {
      state: { todo, done: [] as typeof todo, byKey: new Map(), title: '' },
    })
    stores.push(store)
    persist(store, { storage })
    const steps = undoable(store)
    sync(store)
    // Only what a user did may add or remove a fact.
    store.onChange(({ origin, previous, state }) => {
      if (origin !== 'local' && origin !== 'undo') return
      const [before, after] = [factsOf(previous), factsOf(state)]
      for (const fact of after) if (!before.has(fact)) made.add(fact)
      for (const fact of before) if (!after.has(fact)) removed.add(fact)
    })
    await vi.advanceTimersByTimeAsync(0)
    return { store, steps, channel: network.channels.at(-1)! }
  }

  const tabs: Awaited<ReturnType<typeof openTab>>[] = []
  while (tabs.length < count) tabs.push(await openTab())
  for (const fact of factsOf(tabs[0].store.getState())) made.add(fact)
  await network.settle()

  for (const [at, [event, who, n]] of events.entries()) {
    const index = who % count
    const { store, steps, channel } = tabs[index]
    const name = `${event}${at}`
    vi.advanceTimersByTime(1)
    if (event === 'deliver') for (let left = n % 8; left--;) network.deliver(n + left * who)
    else if (event === 'wait') await vi.advanceTimersByTimeAsync(n)
    else if (event === 'freeze') channel.frozen = !channel.frozen
    else if (channel.frozen) continue
    else if (event === 'undo' || event === 'redo') steps[event]()
    // One tab stays open, frozen at times, so that some tab always has what was posted.
    else if (event === 'reload' && index !== events[0][1] % count) {
      store.dispose()
      tabs[index] = await openTab()
    } else {
      store.update((state) => {
        const [list, other] = n % 3 ? [state.todo, state.done] : [state.done, state.todo]
        const place = n % (list.length || 1)
        if (event === 'append') list.push({ id: name, marks: {} })
        if (event === 'insert') list.splice(place, 0, { id: name, marks: {} })
        if (event === 'remove') list.splice(place, 1)
        if (event === 'edit' && list[place]) list[place].marks[name] = true
        if (event === 'move') (n % 2 ? list : other).splice(who % 3, 0, ...list.splice(place, 1))
        if (event === 'key') state.byKey.set(name, n)
        if (event === 'title') titles.add((state.title = name))
      })
    }
  }

  for (const { channel } of tabs) channel.frozen = false
  let turn = 0
  await network.settle(() => turn++)
  expect(network.posted.length).toBeLessThan(100 + 10 * events.length)
  const text = ({ store }) => JSON.stringify({ ...store.getState(), byKey: [...store.getState().byKey] })
  const state = tabs[0].store.getState()
  for (const tab of tabs) expect(text(tab)).toBe(text(tabs[0]))

  const facts = factsOf(state)
  const untouched = [...made].filter((fact) => !removed.has(fact) && !removed.has(fact.split('.')[0]))
  expect(untouched.filter((fact) => !facts.has(fact))).toEqual([])
  expect([...facts].filter((fact) => !made.has(fact))).toEqual([])
  const ids = rowsOf(state).map((row) => row.id)
  expect(ids).toEqual([...new Set(ids)])
  expect(titles).toContain(state.title)

  for (const { store } of tabs) store.dispose()
  const reopened = await openTab()
  expect(text(reopened)).toBe(text(tabs[0]))
}

test.each([
  ['the usual log', 1000],
  ['a log that overflows', 8],
])(
  'with %s, tabs converge and keep every write that nothing overwrote',
  { timeout: 120_000 },
  async (_, limit) => {
    limits.LOG_LIMIT = limit
    const events = fc.array(fc.tuple(fc.constantFrom(...EVENTS), fc.nat(9), fc.nat(99)), {
      maxLength: 80,
      size: 'max',
    })
    const stores: { dispose(): void }[] = []
    const property = fc.asyncProperty(fc.integer({ min: 3, max: 5 }), events, (count, list) =>
      simulate(count, list, stores),
    )
    await fc.assert(
      property.afterEach(() => stores.splice(0).forEach((store) => store.dispose())),
      {
        seed: 7,
        numRuns: 150,
      },
    )
  },
)
