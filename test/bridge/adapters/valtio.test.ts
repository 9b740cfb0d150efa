// @vitest-environment jsdom
import { actionsOf, storeNamed, timeline } from './stand-in-page.ts'
import { proxy, ref, snapshot } from 'valtio/vanilla'
import { devtools, proxyMap, proxySet } from 'valtio/vanilla/utils'
import { expect, test } from 'vitest'

const sent = () => new Promise((resolve) => setTimeout(resolve))

test('a jump restores nested proxies in place, and leaves them writable', async () => {
  const { assign } = Object
  const state = proxy({
    user: {
      name: 'ann',
      get greeting() {
        return `hi ${this.name}`
      },
    },
    rows: [{ n: 1 }, { n: 2 }],
    when: new Date(0),
    node: ref({ held: true }),
  })
  const { user, node } = state
  devtools(state, { name: 'nested' })
  user.name = 'bob'
  state.rows.pop()
  state.late = true
  state.when = new Date(1)
  state.node = null
  await sent()
  const present = snapshot(state)

  storeNamed('nested').travel(timeline('nested')[0].change.previous)
  await sent()
  expect(snapshot(state)).toEqual({
    user: { name: 'ann', greeting: 'hi ann' },
    rows: [{ n: 1 }, { n: 2 }],
    when: new Date(0),
    node,
  })
  expect(state.user).toBe(user)
  expect(state.node).toBe(node)
  expect(storeNamed('nested').inPast()).toBe(true)
  expect(Object.assign).toBe(assign)

  storeNamed('nested').travel()
  await sent()
  expect(snapshot(state)).toEqual(present)
  expect(timeline('nested')).toHaveLength(1)

  storeNamed('nested').reset()
  await sent()
  state.rows[1].n++
  user.name = 'cy'
  await sent()
  expect(timeline('nested').at(-1).paths.sort()).toEqual(['rows[1].n', 'user.greeting', 'user.name'])
})

test('a proxyMap and a proxySet are still themselves after a jump', async () => {
  const state = proxy({ byId: proxyMap([['a', { n: 1 }]]), tags: proxySet(['x']) })
  const { byId, tags } = state
  devtools(state, { name: 'collections' })
  byId.get('a').n++
  byId.set('b', { n: 9 })
  tags.delete('x')
  await sent()
  expect(timeline('collections')[0].paths.sort()).toEqual(['byId.a.n', 'byId.b', 'tags.x'])
  expect(storeNamed('collections').state().byId.get('b')).toEqual({ n: 9 })
  storeNamed('collections').travel(timeline('collections')[0].change.previous)
  await sent()
  expect([...snapshot(state).byId]).toEqual([['a', { n: 1 }]])
  expect([...tags]).toEqual(['x'])
  expect(state.byId).toBe(byId)
  expect(storeNamed('collections').inPast()).toBe(true)
  storeNamed('collections').travel()
  await sent()
  expect([...snapshot(state).byId]).toEqual([
    ['a', { n: 2 }],
    ['b', { n: 9 }],
  ])
  expect(timeline('collections')).toHaveLength(1)
})

test('a past state of a proxyMap is right when it is first read after later writes', async () => {
  const state = proxy({ byId: proxyMap([['a', 1]]) })
  devtools(state, { name: 'late' })
  state.byId.set('b', 2)
  await sent()
  state.byId.delete('a')
  await sent()
  state.byId.clear()
  await sent()
  expect(timeline('late').map(({ change }) => [...change.previous.byId.keys()])).toEqual([
    ['a'],
    ['a', 'b'],
    ['b'],
  ])
})

test('an edit lands in the live proxy, and leaves its neighbours writable', async () => {
  const state = proxy({ user: { name: 'ann', home: { city: 'Oslo' } }, byId: proxyMap([['a', { n: 1 }]]) })
  devtools(state, { name: 'edited' })
  await sent()
  storeNamed('edited').set(['user', 'name'], 'bob')
  storeNamed('edited').set(['byId', 'a', 'n'], 2)
  state.user.home.city = 'Rome'
  await sent()
  expect(storeNamed('edited').state()).toEqual({
    user: { name: 'bob', home: { city: 'Rome' } },
    byId: new Map([['a', { n: 2 }]]),
  })
  expect(() => storeNamed('edited').set(['__proto__', 'polluted'], 1)).toThrow('no longer has that path')
})

test("typed-in actions call the state's functions or assign, and stopping unlists it", async () => {
  const state = proxy({
    count: 0,
    add(by) {
      this.count += by
    },
  })
  const stop = devtools(state, { name: 'typed' })
  await sent()
  const part = storeNamed('typed')
  expect([part.library, part.actionNames]).toEqual(['valtio', ['add', 'assign']])
  part.dispatch('add', [2])
  await sent()
  part.dispatch('assign', [{ note: 'n' }])
  await sent()
  expect(state).toMatchObject({ count: 2, note: 'n' })
  expect(actionsOf('typed')).toEqual(['set:count', 'set:note'])
  expect(() => part.dispatch('nope', [])).toThrow('no function "nope"')
  stop()
  expect(storeNamed('typed')).toBeUndefined()
})
