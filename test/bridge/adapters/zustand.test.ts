// @vitest-environment jsdom
import { actionsOf, forgetEvents, partOf, partsNamed, storeNamed, timeline } from './stand-in-page.ts'
import { inspect } from 'storelens/bridge'
import { describe, expect, test } from 'vitest'
import { temporal } from 'zundo'
import * as middleware5 from 'zustand/middleware'
import { createStore as create5 } from 'zustand/vanilla'
import * as middleware4 from 'zustand4/middleware'
import { createStore as create4 } from 'zustand4/vanilla'

const tags = (set) => ({
  tags: new Map(),
  total: 0n,
  tag: (key) =>
    set((state) => ({ tags: new Map(state.tags).set(key, new Date(0)) }), false, { type: 'tag', key }),
})

describe.each([
  ['4', create4, middleware4],
  ['5', create5, middleware5],
])('zustand %s', (version, createStore, { devtools, persist, redux }) => {
  let count = 0
  const nextName = () => `z${version}-${count++}`

  test('an action is listed with its fields and the paths that it changed', () => {
    const name = nextName()
    createStore(devtools(tags, { name })).getState().tag('a')
    expect(storeNamed(name).library).toBe('zustand')
    expect(timeline(name)).toMatchObject([
      { action: 'tag', paths: ['tags.a'], change: { args: [{ key: 'a' }] } },
    ])
  })

  test('a jump gives back the very Map, and so does the return', () => {
    const name = nextName()
    const store = createStore(devtools(tags, { name }))
    store.getState().tag('a')
    const past = store.getState().tags
    store.getState().tag('b')
    const present = store.getState().tags

    storeNamed(name).travel(timeline(name)[0].state)
    expect(store.getState().tags).toBe(past)
    storeNamed(name).travel()
    expect(store.getState().tags).toBe(present)
    expect(actionsOf(name)).toEqual(['tag', 'tag'])
  })

  test('a key that came later is emptied by a jump', () => {
    const name = nextName()
    const store = createStore(devtools(() => ({ a: 1 }), { name }))
    store.setState({ b: 2 })
    storeNamed(name).travel(timeline(name)[0].change.previous)
    expect(store.getState().b).toBeUndefined()
  })

  test('a write in the past goes on from there, with a diff of that write alone', () => {
    const name = nextName()
    const store = createStore(devtools(tags, { name }))
    store.getState().tag('a')
    store.getState().tag('b')
    storeNamed(name).travel(timeline(name)[0].state)
    store.getState().tag('c')
    expect(storeNamed(name).inPast()).toBe(false)
    expect(timeline(name).at(-1).paths).toEqual(['tags.c'])
    expect([...storeNamed(name).state().tags.keys()]).toEqual(['a', 'c'])
  })

  test('typed-in actions, edits and reset reach the store', () => {
    const name = nextName()
    const store = createStore(devtools(tags, { name }))
    const part = storeNamed(name)
    expect(part.actionNames).toEqual(['tag', 'setState'])
    part.dispatch('tag', ['x'])
    part.dispatch('setState', [{ total: 2n }])
    part.set(['tags', 'x'], 'edited')
    expect(store.getState()).toMatchObject({ tags: new Map([['x', 'edited']]), total: 2n })
    expect(() => part.dispatch('tga', [])).toThrow('no action "tga". Its actions are tag, setState.')
    part.reset()
    expect(store.getState()).toMatchObject({ tags: new Map(), total: 0n })
    expect(actionsOf(name)).toEqual(['tag', 'setState', 'set', 'reset'])
  })

  test('a store with the redux middleware takes a typed-in action', () => {
    const name = nextName()
    const reducer = (state, action) => ({ count: state.count + action.by })
    const store = createStore(devtools(redux(reducer, { count: 0 }), { name }))
    storeNamed(name).dispatch('add', [{ by: 3 }])
    expect(store.getState().count).toBe(3)
  })

  test('a state that is a number can go back to 0', () => {
    const name = nextName()
    const store = createStore(devtools(() => 0, { name }))
    store.setState(1)
    expect(storeNamed(name).state()).toEqual({ value: 1 })
    storeNamed(name).travel(timeline(name)[0].change.previous)
    expect(store.getState()).toBe(0)
  })

  test('named stores are listed apart, and a jump moves one alone', () => {
    const name = nextName()
    const [a, b] = ['a', 'a/b'].map((store) => createStore(devtools(tags, { name, store })))
    a.getState().tag('1')
    b.getState().tag('2')
    expect(timeline(`${name}/a`)).toMatchObject([{ action: 'a/tag', paths: ['tags["1"]'] }])
    const other = a.getState()
    storeNamed(`${name}/a/b`).travel(timeline(`${name}/a/b`)[0].change.previous)
    expect(b.getState().tags.size).toBe(0)
    expect(a.getState()).toBe(other)
    expect(partsNamed(name)).toEqual([])
  })

  test('a named store that is made again replaces the old one', () => {
    const name = nextName()
    createStore(devtools(() => ({ edition: 1 }), { name, store: 'a' }))
    createStore(devtools(() => ({ edition: 2 }), { name, store: 'a' }))
    expect(partsNamed(`${name}/a`).map((part) => part.state())).toEqual([{ edition: 2 }])
  })

  test('the sanitiser of named stores gets the states of all', () => {
    const name = nextName()
    const stateSanitizer = (all) => ({ ...all, auth: { ...all.auth, token: '***' } })
    createStore(devtools(() => ({ token: 'secret', user: 'ann' }), { name, store: 'auth', stateSanitizer }))
    expect(storeNamed(`${name}/auth`).state()).toEqual({ token: '***', user: 'ann' })
  })

  test.each([
    [
      'inside',
      (name) =>
        devtools(
          persist(() => ({ count: 0 }), { name }),
          { name },
        ),
    ],
    [
      'outside',
      (name) =>
        persist(
          devtools(() => ({ count: 0 }), { name }),
          { name },
        ),
    ],
  ])('what persist restores %s devtools is shown, and a jump is not stored', async (_, creator) => {
    const name = nextName()
    localStorage.setItem(name, '{"state":{"count":5},"version":0}')
    const store = createStore(creator(name))
    await Promise.resolve()
    const part = storeNamed(name)
    expect(part.state()).toEqual({ count: 5 })

    inspect(name, store)
    store.setState({ count: 6 })
    part.travel(timeline(name).at(-1).change.previous)
    expect(store.getState().count).toBe(5)
    expect(partOf('persist', part)).toMatchObject({ key: name, storage: 'localStorage' })
    expect(await partOf('persist', part).read()).toMatchObject({
      value: { count: 6 },
      size: localStorage.getItem(name).length,
    })
  })
})

test('cleanup takes a store off the list', () => {
  create5(middleware5.devtools(tags, { name: 'brief' })).devtools.cleanup()
  expect(partsNamed('brief')).toEqual([])
})

test('a store that the app has let go of is collected', async () => {
  create5(middleware5.devtools(tags, { name: 'dropped' }))
  await expect.poll(() => (forgetEvents(), gc(), partsNamed('dropped').length)).toBe(0)
})

test("zundo's steps are listed with their diffs, and a click moves through them", () => {
  const store = create5(temporal(() => ({ a: 0, b: 0, c: 0 }), { partialize: ({ a, b }) => ({ a, b }) }))
  inspect('drawing', store)
  store.setState({ a: 1 })
  store.setState({ b: 1 })
  store.setState({ a: 2 })
  const undo = partOf('undo', storeNamed('drawing'))
  undo.jump(1)
  expect(store.getState()).toEqual({ a: 1, b: 0, c: 0 })
  const { past, future } = undo.history()
  expect(past).toMatchObject([{ label: 'a', patches: [{ path: ['a'], previous: 0, value: 1 }] }])
  expect(future.map((step) => step.label)).toEqual(['b', 'a'])

  storeNamed('drawing').travel(timeline('drawing')[0].change.previous)
  storeNamed('drawing').travel()
  expect(store.temporal.getState()).toMatchObject({
    isTracking: true,
    pastStates: { length: 1 },
    futureStates: { length: 2 },
  })
})
