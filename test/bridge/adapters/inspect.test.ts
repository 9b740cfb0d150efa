// @vitest-environment jsdom
import { actionsOf, partsNamed, storeNamed, timeline } from './stand-in-page.ts'
import { configureStore } from '@reduxjs/toolkit'
import { inspect } from 'storelens/bridge'
import { expect, test, vi } from 'vitest'
import { create } from 'zustand'
import { devtools, persist } from 'zustand/middleware'

test('a zustand store with no middleware is listed, jumps exactly, and goes when stopped', () => {
  const useCart = create((set) => ({
    items: new Set(),
    add: (item) => set((s) => ({ items: new Set(s.items).add(item) })),
  }))
  const first = useCart.getState()
  const stop = inspect('cart', useCart)
  storeNamed('cart').dispatch('add', ['milk'])
  useCart.setState({ note: 'n' })
  const present = useCart.getState()
  expect(timeline('cart').map((entry) => entry.paths)).toEqual([['items.milk'], ['note']])

  storeNamed('cart').travel(timeline('cart')[0].change.previous)
  expect(useCart.getState()).toBe(first)
  stop()
  expect(useCart.getState()).toBe(present)
  expect(partsNamed('cart')).toEqual([])
  expect(timeline('cart')).toHaveLength(2)
})

test('an edit is stored by persist, and a jump is not', () => {
  const useCount = create(persist(() => ({ count: 0 }), { name: 'kept' }))
  inspect('kept', useCount)
  storeNamed('kept').set(['count'], 3)
  storeNamed('kept').travel(timeline('kept')[0].change.previous)
  expect(JSON.parse(localStorage.getItem('kept')).state).toEqual({ count: 3 })
})

test('a Redux store without the enhancer names its actions and jumps, and is left as it was', () => {
  const store = configureStore({
    reducer: (n = 0, { type }) => (type === 'add' ? n + 1 : n),
    devTools: false,
  })
  const before = { ...store }
  const listener = vi.fn()
  const stop = inspect('plain', store)
  store.dispatch({ type: 'add' })
  store.dispatch({ type: 'add', meta: { RTK_autoBatch: true } })
  store.dispatch((dispatch) => dispatch({ type: 'add' }))
  expect(actionsOf('plain')).toEqual(['add', 'add', '(dispatched by middleware)'])

  store.subscribe(listener)
  storeNamed('plain').travel(timeline('plain')[0].state)
  expect(store.getState()).toBe(1)
  expect(listener).toHaveBeenCalledTimes(1)
  store.dispatch({ type: 'add' })
  expect(store.getState()).toBe(4)
  expect(() => storeNamed('plain').reset()).toThrow("only if it is made with Redux DevTools' enhancer")
  stop()
  expect({ ...store }).toEqual(before)
})

test('a readable is listed, sits jumps out and refuses edits', () => {
  let value = 'a'
  let listener
  inspect('status', { getState: () => value, subscribe: (next) => ((listener = next), () => {}) })
  value = 'b'
  listener()
  const part = storeNamed('status')
  part.travel(timeline('status')[0].change.previous)
  expect([part.state(), part.inPast()]).toEqual([{ value: 'b' }, false])
  expect(() => part.set(['value'], 'c')).toThrow('storelens: status can only be read.')
})

test('a store that the stand-in lists is renamed, and keeps its sanitiser', () => {
  const useAuth = create(
    devtools(() => ({ token: 'secret' }), { name: 'Auth', stateSanitizer: () => ({ token: '***' }) }),
  )
  inspect('auth', useAuth)
  expect(partsNamed('auth').map((part) => part.state())).toEqual([{ token: '***' }])
  expect(partsNamed('Auth')).toEqual([])
})

test.each([[['cart', {}]], [['cart']], [[create(() => ({}))]]])('inspect(%o) says what it takes', (args) => {
  expect(() => inspect(...args)).toThrow('storelens: inspect takes a name and a store')
})
