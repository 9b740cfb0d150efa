import { createSelector, createSelectorCreator, lruMemoize } from '@reduxjs/toolkit'
import { expect, test, vi } from 'vitest'
import { createSelectorReader } from '../../../bridge/page/stores/foreign/selector-reads.ts'
import { formatPath } from '../../../library/probe/data.ts'

const state = Object.freeze({
  user: Object.freeze({ name: 'ann', age: 3 }),
  todos: Object.freeze({ items: Object.freeze([{ done: true }, { done: false }]), loading: false }),
  byId: new Map([['a', 1]]),
  flag: false,
})
const readsOf = (selector, read = createSelectorReader()) => {
  const { paths, exact } = read(selector, state)
  return [paths.map(formatPath), exact]
}

test.each([
  [(s) => s.user.name, ['user.name']],
  [(s) => s.user, ['user']],
  [(s) => s.todos.items[1].done, ['todos.items[1].done']],
  [(s) => s.todos.items.length, ['todos.items']],
  [(s) => s.todos.items.filter((item) => item.done).length + s.user.age, ['todos.items', 'user.age']],
  [(s) => Object.keys(s.user), ['user']],
  [(s) => ({ name: s.user.name, user: s.user }), ['user']],
  [(s) => (s.flag ? s.user.name : s.user.age), ['flag', 'user.age']],
  [(s) => s.byId.get('a'), ['byId']],
  [(s) => s.missing?.deep, ['missing']],
  [(s) => s, ['']],
  [(s) => ({ ...s }), ['']],
])('%s reads %o', (selector, paths) => {
  expect(readsOf(selector)).toEqual([paths, true])
})

test('a selector that compares by identity is known only by its top-level keys', () => {
  expect(readsOf((s) => (s.user === state.user ? s.todos.loading : 'other'))).toEqual([
    ['user', 'todos'],
    false,
  ])
})

test('a selector that throws reads we know not what', () => {
  expect(readsOf((s) => s.missing.deep)).toEqual([[''], false])
})

test.each([
  ['reselect 5', createSelector],
  [
    'a cache of one, as in reselect 4',
    createSelectorCreator({ memoize: lruMemoize, argsMemoize: lruMemoize }),
  ],
])('a selector memoised with %s is not computed again, and is known by its top-level keys', (_, create) => {
  const selector = create([(s) => s.todos.items, (s) => s.user], (items, user) => ({
    items,
    name: user.name,
  }))
  const value = selector(state)
  expect(readsOf(selector)).toEqual([['todos', 'user'], false])
  expect(selector(state)).toBe(value)
  expect(selector.recomputations()).toBe(1)
})

test('a memoised function that iterates its argument keeps its result', () => {
  const done = lruMemoize((items) => items.filter((item) => item.done))
  const value = done(state.todos.items)
  expect(readsOf((s) => done(s.todos.items))).toEqual([['todos.items'], true])
  expect(done(state.todos.items)).toBe(value)
})

test("once a cache has lost a value, the store's selectors are left alone", () => {
  const read = createSelectorReader()
  const card = lruMemoize((user) => ({ name: user.name }))
  readsOf((s) => card(s.user), read)
  const selector = vi.fn()
  expect(readsOf(selector, read)).toEqual([[''], false])
  expect(selector).not.toHaveBeenCalled()
})

test('a selector runs once if it calls nothing or reads only the top level, and is not run again for the same state', () => {
  let runs = 0
  const simple = (s) => (runs++, s.todos.items[1].done)
  const negate = (value) => !value
  const read = createSelectorReader()
  for (const [selector, path] of [
    [simple, 'todos.items[1].done'],
    [(s) => (runs++, s.user), 'user'],
    [(s) => (runs++, negate(s.flag)), 'flag'],
  ]) {
    const selected = selector(state)
    runs = 0
    for (let asked = 2; asked--;)
      expect(read(selector, state, selected).paths.map(formatPath)).toEqual([path])
    expect(runs, path).toBe(1)
  }
})
