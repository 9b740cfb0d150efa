import fc from 'fast-check'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { undoable } from 'storelens/undo'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { coreOf } from '../../../library/core/store/store-core.ts'
import { heldStorage, memoryStorage } from '../persist/memory-storage.ts'

const createBoard = () =>
  createStore('board', {
    state: { rows: ['a', 'b', 'c'].map((id) => ({ id, n: 0 })), title: '', x: 0 },
    actions: {
      add(id: string) {
        this.rows.push({ id, n: 0 })
      },
      rename(title: string) {
        this.title = title
      },
      async load(wait: Promise<unknown>) {
        this.title = 'loading'
        await wait
        this.title = 'loaded'
        this.add('loaded')
      },
    },
  })

function setUp(options = {}) {
  const store = createBoard()
  const steps = undoable(store, options)
  const labels = (stack = 'past') => steps.getState()[stack].map((step) => step.label)
  const ids = () =>
    store
      .getState()
      .rows.map((row) => row.id)
      .join('')
  return { store, steps, labels, ids }
}

/** A change as another tab makes it. */
function elsewhere(store, change) {
  const other = createStore('other', { state: store.getState() })
  other.update(change)
  coreOf(store).replace(other.getState(), { action: 'update', origin: 'sync' })
}

afterEach(() => vi.useRealTimers())

describe('steps', () => {
  test('undo, redo and jump move through the steps, each as one change', () => {
    const { store, steps, labels, ids } = setUp()
    store.actions.add('d')
    store.actions.rename('plan')
    store.state.x = 1
    const origins: string[] = []
    expect(steps.undo()).toBe(true)
    store.onChange((change) => origins.push(change.origin))
    expect([labels(), labels('future')]).toEqual([['add', 'rename'], ['assign']])
    steps.jump(0)
    expect(store.getState()).toEqual(store.getInitialState())
    expect(steps.getState()).toMatchObject({ canUndo: false, canRedo: true })
    expect(labels('future')).toEqual(['add', 'rename', 'assign'])
    expect(steps.undo()).toBe(false)
    steps.redo()
    expect([ids(), store.getState().title]).toEqual(['abcd', ''])
    expect(origins).toEqual(['undo', 'undo'])
    store.set('x', 5)
    expect(steps.getState().canRedo).toBe(false)
    expect(() => steps.jump(3)).toThrow('jump takes a whole number from 0 to 2, not 3')
  })

  test('an async action is one step, also when another action ran in between', async () => {
    const { store, steps, labels, ids } = setUp()
    const loading = store.actions.load(Promise.resolve())
    store.actions.add('d')
    await loading
    steps.undo()
    expect([labels(), ids(), store.getState().title]).toEqual([['add'], 'abcd', ''])
    steps.undo()
    expect(store.getState()).toEqual(store.getInitialState())
  })

  test('a drag of 200 writes between pause and resume is one step', () => {
    const { store, steps, labels } = setUp()
    store.set('x', 1)
    steps.pause()
    for (let x = 2; x < 202; x++) store.state.x = x
    for (let n = 1; n <= 200; n++) store.set('rows[1].n', n)
    steps.resume()
    store.actions.rename('after')
    expect(labels()).toHaveLength(3)
    steps.jump(1)
    expect(store.getState()).toEqual({ ...store.getInitialState(), x: 1 })
    steps.redo()
    expect([store.getState().x, store.get('rows[1].n')]).toEqual([201, 200])
  })

  test('typing within groupMs is one step, and a break begins the next', () => {
    vi.useFakeTimers()
    const { store, steps } = setUp({ groupMs: 500 })
    for (const title of ['h', 'he', 'hey']) {
      store.actions.rename(title)
      vi.advanceTimersByTime(499)
    }
    vi.advanceTimersByTime(1)
    store.actions.rename('hey you')
    steps.undo()
    expect(store.getState().title).toBe('hey')
    store.actions.rename('hey there')
    steps.undo()
    expect(store.getState().title).toBe('hey')
    steps.undo()
    expect(store.getState().title).toBe('')
  })

  test('group makes one step, when nested, async or throwing too', async () => {
    const { store, steps, labels } = setUp()
    const result = await steps.group(async () => {
      store.actions.add('d')
      await undefined
      return steps.group(() => (store.actions.add('e'), 7))
    }, 'import')
    const failing = () => {
      store.set('x', 1)
      throw new Error('stop')
    }
    expect(() => steps.group(failing)).toThrow('stop')
    store.set('x', 2)
    expect([result, labels()]).toEqual([7, ['import', 'set', 'set']])
  })

  test('with manual only commit makes a step, and an undo keeps uncommitted work for redo', () => {
    const { store, steps, labels, ids } = setUp({ manual: true })
    store.actions.add('d')
    store.actions.add('e')
    expect(steps.undo()).toBe(false)
    steps.commit('two rows')
    steps.commit('nothing')
    store.actions.add('f')
    expect(labels()).toEqual(['two rows'])
    steps.undo()
    expect(ids()).toBe('abcde')
    steps.undo()
    expect(ids()).toBe('abc')
    steps.jump(2)
    expect(ids()).toBe('abcdef')
  })

  test('limit drops the oldest steps', () => {
    const { store, steps } = setUp({ limit: 2 })
    for (const x of [1, 2, 3]) store.set('x', x)
    steps.jump(0)
    expect(store.getState().x).toBe(1)
  })

  test('a checkpoint is restored as a step of its own', () => {
    const { store, steps, ids } = setUp({ paths: ['rows'] })
    steps.save('start')
    store.actions.add('d')
    store.actions.rename('untracked')
    steps.restore('start')
    expect([ids(), store.getState().title]).toEqual(['abc', 'untracked'])
    steps.undo()
    expect(ids()).toBe('abcd')
    expect(() => steps.restore('strat')).toThrow('board has no checkpoint "strat". Its checkpoints: "start".')
    steps.forget('start')
    expect(steps.getState().checkpoints).toEqual([])
  })

  test("undo can be called from the store's own action", () => {
    const { store, steps, labels } = setUp()
    store.set('x', 1)
    store.set('x', 2)
    store.update(() => steps.undo())
    expect([store.getState().x, labels(), labels('future')]).toEqual([1, ['set'], ['set']])
    store.update(() => steps.redo())
    expect(store.getState().x).toBe(2)
  })

  test('what init loads, an equal copy and time travel make no step', async () => {
    const store = createStore('app', {
      state: { rows: [{ n: 1 }] },
      async init() {
        await undefined
        this.rows.push({ n: 2 })
      },
    })
    const steps = undoable(store)
    await store.ready
    store.setState({ rows: structuredClone(store.getState().rows) })
    expect(steps.getState().canUndo).toBe(false)
    store.set('rows[0].n', 5)
    const status = steps.getState()
    coreOf(store).part.travel(store.getInitialState())
    expect(steps.getState()).toBe(status)
    steps.undo()
    expect(store.getState().rows).toEqual([{ n: 1 }, { n: 2 }])
  })

  test('undoing the deletion of thousands of keys puts each back in its place', () => {
    const keys = Array.from({ length: 10_000 }, (_, index) => `key ${index}`)
    const store = createStore('table', { state: { byKey: Object.fromEntries(keys.map((key) => [key, 0])) } })
    const steps = undoable(store)
    store.update((state) => keys.forEach((key, index) => index % 2 && delete state.byKey[key]))
    steps.undo()
    expect(Object.keys(store.getState().byKey)).toEqual(keys)
  })

  test('a step keeps no state alive', async () => {
    const { store, steps } = setUp()
    store.actions.add('d')
    const rows = new WeakRef(store.getState().rows)
    for (const id of 'efg') store.actions.add(id)
    await new Promise((resolve) => setTimeout(resolve))
    gc!()
    expect(rows.deref()).toBeUndefined()
    expect(steps.getState().past).toHaveLength(4)
  })

  test('after any writes, grouped or not, each step leads back to the exact earlier state', () => {
    const writes = [
      (s, n) => s.list.splice(n % 4, n % 3, { n }),
      (s, n) => s.list.length && (s.list[n % s.list.length].n = n),
      (s) => s.list.reverse(),
      (s, n) => (s.byKey[`k${n % 4}`] = n % 2 ? n % 3 : { n }),
      (s, n) => delete s.byKey[`k${n % 4}`],
      (s, n) => (s.map.has(n % 3) ? s.map.delete(n % 3) : s.map.set(n % 3, n)),
      (s, n) => (s.set.has(n % 3) ? s.set.delete(n % 3) : s.set.add(n % 3)),
    ]
    const text = (state) => JSON.stringify([state.list, state.byKey, [...state.map], [...state.set]])
    const write = fc.tuple(fc.constantFrom(...writes), fc.nat(50))
    fc.assert(
      fc.property(fc.array(fc.array(write, { maxLength: 8 })), (groups) => {
        const store = createStore('any', { state: { list: [], byKey: {}, map: new Map(), set: new Set() } })
        const steps = undoable(store)
        const states = [text(store.getState())]
        for (const group of groups) {
          steps.group(() => group.forEach(([change, n]) => store.update((state) => void change(state, n))))
          states[steps.getState().past.length] = text(store.getState())
        }
        for (const index of [...states.keys()].reverse().concat(states.length - 1)) {
          steps.jump(index)
          expect(text(store.getState())).toBe(states[index])
        }
      }),
      { seed: 5, numRuns: 200 },
    )
  })
})

describe("other people's changes", () => {
  test('an untracked path is left alone, also within one action', () => {
    const { store, steps, labels } = setUp({ paths: ['title'] })
    store.setState({ title: 'mine', x: 1 })
    store.set('x', 2)
    expect(labels()).toHaveLength(1)
    steps.undo()
    expect(store.getState()).toMatchObject({ title: '', x: 2 })
  })

  test('a step follows its row when another tab removes, adds and moves rows', () => {
    const { store, steps } = setUp()
    store.set('rows[2].n', 1)
    store.set('rows[2].n', 2)
    store.actions.add('d')
    elsewhere(store, (state) => state.rows.shift())
    elsewhere(store, (state) => state.rows.push({ id: 'e', n: 0 }))
    elsewhere(store, (state) => state.rows.reverse())
    steps.jump(0)
    expect(store.getState().rows).toEqual([...'ecb'].map((id) => ({ id, n: 0 })))
    elsewhere(store, (state) => state.rows.shift())
    steps.redo()
    expect(store.getState().rows[0]).toEqual({ id: 'c', n: 1 })
  })

  test('a step that no longer applies is refused whole, with the reason, and older steps still work', () => {
    const { store, steps, labels, ids } = setUp()
    store.set('rows[1].n', 1)
    store.update((state) => void (state.rows.shift(), (state.title = 'mine')), 'tidy')
    elsewhere(store, (state) => (state.title = 'theirs'))
    const before = store.getState()
    expect(steps.getState().past[1].refused).toMatch('"title"')
    expect(steps.undo()).toBe(false)
    expect(store.getState()).toBe(before)
    expect(steps.getState().error!.message).toBe(
      'storelens: "tidy" cannot be undone: "title" has been changed by something else since.',
    )
    expect(steps.undo()).toBe(true)
    expect([ids(), store.get('rows[0].n'), steps.getState().error]).toEqual(['bc', 0, undefined])
    expect(labels('future')).toEqual(['set'])
  })

  test('undoing an insert does not take away what another tab wrote in the row', () => {
    const { store, steps, ids } = setUp()
    store.actions.add('d')
    elsewhere(store, (state) => (state.rows[3].n = 9))
    expect([steps.undo(), ids()]).toEqual([false, 'abcd'])
  })
})

describe('a history that survives a reload', () => {
  function visit(storage, order = 'persist first') {
    const store = createBoard()
    const early = order === 'persist first' ? persist(store, { storage }) : undefined
    const steps = undoable(store, { persist: { storage } })
    const saved = early ?? persist(store, { storage })
    return { store, steps, flush: () => Promise.all([saved.flush(), steps.flush()]) }
  }

  async function firstVisit() {
    const storage = memoryStorage()
    const { store, steps, flush } = visit(storage)
    steps.save('start')
    store.update((state) => state.rows.shift())
    store.set('rows[1].n', 1)
    store.actions.rename('plan')
    steps.undo()
    await flush()
    return storage
  }

  test.each(['persist first', 'undoable first'])(
    'steps and checkpoints are back at once (%s)',
    async (order) => {
      const { store, steps } = visit(await firstVisit(), order)
      expect(steps.redo()).toBe(true)
      expect(store.getState().title).toBe('plan')
      expect(steps.jump(0)).toBe(true)
      expect(store.getState()).toEqual(store.getInitialState())
      steps.jump(3)
      steps.restore('start')
      expect(store.getState()).toEqual(store.getInitialState())
    },
  )

  test('with a slow storage, steps made while it loads go on top of the stored ones', async () => {
    const storage = heldStorage((await firstVisit()).entries)
    const { store, steps } = visit(storage, 'undoable first')
    store.actions.add('d')
    await storage.finish()
    await steps.ready
    expect(steps.getState().past.map((step) => step.label)).toEqual(['update', 'set', 'add'])
    expect(steps.jump(0)).toBe(true)
    expect(store.getState()).toEqual(store.getInitialState())
  })

  test('a stored step is refused where the rows have moved since, and never lands on another row', async () => {
    const storage = await firstVisit()
    const other = createBoard()
    const saved = persist(other, { storage })
    other.update((state) => state.rows.splice(1, 0, { id: 'twin', n: 1 }))
    await saved.flush()
    const { store, steps } = visit(storage)
    const before = store.getState()
    expect(steps.undo()).toBe(false)
    expect(store.getState()).toBe(before)
  })

  test('without the state it belongs to, a stored step is refused', async () => {
    const storage = memoryStorage()
    const { store, flush } = visit(storage)
    store.set('x', 1)
    store.set('x', 2)
    await flush()
    const fresh = createBoard()
    const steps = undoable(fresh, { persist: { storage } })
    await steps.ready
    expect([steps.undo(), fresh.getState().x]).toEqual([false, 0])
    expect(steps.getState().error!.message).toMatch('"x" has been changed')
  })

  test('text that is no history is backed up, and the error says so', async () => {
    const text = '{"state":{"pastStates":[]},"version":0}'
    const storage = memoryStorage({ 'storelens:board:undo': text })
    const { steps } = visit(storage)
    expect(steps.getState().error!.message).toMatch('it is not an undo history')
    expect(storage.entries['storelens:board:undo:backup']).toBe(text)
  })
})

describe('changes that are kept out of the history', () => {
  test.each([[['add']], [({ action }) => action === 'add']])(
    'make no step, and leave redo alone: %s',
    (ignore) => {
      const { store, steps, labels, ids } = setUp({ ignore })
      store.update((state) => void state.rows.shift(), 'remove')
      store.actions.rename('one')
      steps.undo()
      store.actions.add('d')
      expect([labels(), labels('future')]).toEqual([['remove'], ['rename']])
      steps.undo()
      expect(ids()).toBe('abcd')
    },
  )

  test('an unknown name is refused', () => {
    expect(() => setUp({ ignore: ['ad'] })).toThrow('board has no action "ad"')
  })
})

describe('what is dropped while a stored history loads', () => {
  async function reopen(drop) {
    const first = memoryStorage()
    const before = setUp({ persist: { storage: first } })
    before.store.actions.rename('secret')
    before.steps.save('kept')
    before.steps.save('draft')
    await before.steps.flush()
    const storage = heldStorage(first.entries)
    const { steps } = setUp({ persist: { storage } })
    drop(steps)
    await storage.finish()
    await steps.ready
    steps.stop()
    await storage.finish()
    return { ...steps.getState(), entries: storage.entries }
  }

  test('stays dropped', async () => {
    const { past, checkpoints } = await reopen((steps) => (steps.clear(), steps.forget('draft')))
    expect([past, checkpoints]).toEqual([[], ['kept']])
  })

  test('erase leaves no step, no checkpoint and no key', async () => {
    const { past, checkpoints, entries } = await reopen((steps) => steps.erase())
    expect([past, checkpoints, entries]).toEqual([[], [], {}])
  })
})
