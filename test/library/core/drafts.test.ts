import { inspect } from 'node:util'
import { createStore, effect, trackActions } from 'storelens'
import { describe, expect, test, vi } from 'vitest'

const rows = (count: number) => Array.from({ length: count }, (_, id) => ({ id, n: 0 }))
const storeOf = (state, actions = {}, computed = {}): any => createStore('s', { state, actions, computed })

describe('no proxy gets into the state', () => {
  test.each([
    ['a list spread twice', (d) => ((d.list = [...d.list]), (d.list = [...d.list]))],
    [
      'a list filtered and then mapped',
      (d) => ((d.list = d.list.filter(Boolean)), (d.list = d.list.map((row) => row))),
    ],
    ['an object spread twice', (d) => ((d.box = { ...d.box }), (d.box = { ...d.box }))],
    ['a frozen copy', (d) => (d.list = Object.freeze([...d.list]))],
    ['a Set of rows', (d) => (d.box = new Set(d.list))],
  ])('through %s', (_, recipe) => {
    const store = storeOf({ list: rows(2), box: { inner: [1] } })
    store.update(recipe)
    expect(structuredClone(store.getState())).toEqual(store.getState())
  })
})

describe('an object that is in two places', () => {
  const holding = (take) => ({
    async edit(this: unknown) {
      const held = take(this)
      await null
      held.n = 5
    },
  })

  test('is followed along the path by which it was read', async () => {
    const list = rows(3)
    const store = storeOf(
      { backup: list, selected: list[1], list },
      holding((state) => state.list[1]),
    )
    const call = store.actions.edit()
    store.update((draft) => (draft.list = draft.list.filter(({ id }) => id > 0)))
    await call
    expect(store.getState()).toEqual({
      backup: rows(3),
      selected: { id: 1, n: 0 },
      list: [
        { id: 1, n: 5 },
        { id: 2, n: 0 },
      ],
    })
  })

  test('is not written in its other place once its own was replaced', async () => {
    const blank = { n: 0 }
    const store = storeOf(
      { a: blank, b: blank },
      holding((state) => state.a),
    )
    const call = store.actions.edit()
    store.set('a', { n: 1 })
    await expect(call).rejects.toThrow('s.edit wrote to an object')
    expect(store.getState()).toEqual({ a: { n: 1 }, b: { n: 0 } })
  })

  test.each([
    ['iterating', (state) => state.list.findIndex((row) => row.n === 0 && row === state.selected)],
    [
      'indexing',
      (state) =>
        state.selected.n === 0 && state.list[0].n === 0 && state.selected === state.list[0] ? 0 : 1,
    ],
  ])('can be compared in a computed value that reads inside it by %s', (_, find) => {
    const list = rows(2)
    const store = storeOf(
      { list, selected: list[0] },
      {},
      {
        at(this: unknown) {
          return find(this)
        },
      },
    )
    expect(store.state.at).toBe(0)
    store.set('selected', list[1])
    expect(store.state.at).toBe(1)
  })
})

test('a nested action is taken back whole, also after it read a computed value', () => {
  const store = storeOf(
    { list: rows(2), names: { a: 1, b: 2, c: 3 } },
    {
      overdo(this: any) {
        delete this.names.a
        delete this.names.b
        this.list = this.list.filter(({ id }) => id === 0)
        this.list[0].n = 7
        if (this.sum > 5) throw new Error('too much')
      },
      attempt(this: any) {
        expect(this.overdo).toThrow('too much')
      },
    },
    {
      sum(this: any) {
        return this.list.reduce((sum, { n }) => sum + n, 0)
      },
    },
  )
  store.actions.attempt()
  expect(JSON.stringify(store.getState())).toBe(JSON.stringify(store.getInitialState()))
})

test('writes that cancel out notify nobody, also with a read between them', () => {
  const store = storeOf({ box: { n: 0 } })
  const heard = vi.fn()
  store.subscribe(heard)
  store.update((draft) => (draft.box.n++, store.getState(), draft.box.n--))
  expect(heard).not.toHaveBeenCalled()
})

test('an effect never sees half of an action that writes to another store', () => {
  const other = storeOf({ n: 0 })
  const store = storeOf(
    { first: 0, second: 0 },
    {
      async save() {},
      both(this: any) {
        this.first++
        other.set('n', 1)
        this.save()
        this.second++
      },
    },
  )
  const status = trackActions(store)
  const seen: string[] = []
  effect(() => seen.push(`${status.getState() && other.state.n}${store.state.first}${store.state.second}`))
  store.actions.both()
  expect(seen).toEqual(['000', '111'])
})

test('a selector may call an action that only reads, and follows it', () => {
  const store = storeOf(
    { list: rows(2) },
    {
      countOf(this: any, id) {
        return this.list[id].n
      },
    },
  )
  const heard = vi.fn()
  store.watch(() => store.actions.countOf(1), heard)
  store.set('list[1].n', 4)
  expect(heard.mock.calls).toEqual([[4, 0]])
  expect(() => store.watch(() => store.set('list', []), heard)).toThrow('read-only')
})

test('paths read into class instances, and make the keys and parents that are meant', () => {
  const store = storeOf({ error: new Error('offline'), byName: new Map([['a', 1]]) })
  store.set('byName.7', 2)
  store.set('byId.5000000.name', 'x')
  store.set(['list', '0'], 'first')
  expect(store.get('error.message')).toBe('offline')
  expect(store.getState()).toMatchObject({
    byName: new Map([
      ['a', 1],
      ['7', 2],
    ]),
    byId: { 5000000: { name: 'x' } },
    list: ['first'],
  })
})

test('a view of a Map can be written from forEach, a symbol key is refused, and Node prints the data', () => {
  const store = storeOf({ map: new Map([[1, 1]]), box: {} })
  store.state.map.forEach((value, key, map) => map.set(key, value + 1))
  expect(inspect(store.state.map)).toBe('Map(1) { 1 => 2 }')
  expect(() => (store.state.box[Symbol()] = 1)).toThrow('cannot have a symbol for a key')
})
