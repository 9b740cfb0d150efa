// @vitest-environment jsdom
import { actionsOf, storeNamed, timeline } from './stand-in-page.ts'
import { configureStore } from '@reduxjs/toolkit'
import { applyMiddleware, compose, legacy_createStore as createStore } from 'redux'
import { expect, test, vi } from 'vitest'

const counter = (state = { count: 0 }, action) =>
  action.type.startsWith('add') ? { count: state.count + (action.payload ?? 1) } : state
const withOptions = (options, reducer = counter) =>
  createStore(reducer, window.__REDUX_DEVTOOLS_EXTENSION__(options))
const send = (store, ...types) => types.forEach((type) => store.dispatch({ type }))

test("a thunk's actions are listed, and so is one that changed nothing", () => {
  const store = configureStore({ reducer: counter, devTools: { name: 'thunks' } })
  store.dispatch((dispatch) => send({ dispatch }, 'add', 'noop'))
  expect(timeline('thunks')).toMatchObject([
    { action: 'add', paths: ['count'] },
    { action: 'noop', paths: [] },
  ])
})

test('an action that a subscriber dispatches comes after the one that woke it', () => {
  const store = withOptions({ name: 'nested' })
  store.subscribe(() => store.getState().count === 1 && send(store, 'add again'))
  send(store, 'add')
  expect(timeline('nested').map(({ action, state }) => [action, state.count])).toEqual([
    ['add', 1],
    ['add again', 2],
  ])
})

test('a jump runs no reducer, and an action in the past applies to the present', () => {
  const reducer = vi.fn(counter)
  const store = withOptions({ name: 'jumps' }, reducer)
  const listener = vi.fn()
  send(store, 'add', 'add')
  store.subscribe(listener)
  storeNamed('jumps').travel(timeline('jumps')[0].state)
  expect(store.getState()).toBe(timeline('jumps')[0].state)
  expect(listener).toHaveBeenCalledTimes(1)
  expect(reducer).toHaveBeenCalledTimes(3)

  send(store, 'add')
  expect(store.getState().count).toBe(3)
  expect(storeNamed('jumps').inPast()).toBe(false)
  expect(timeline('jumps').at(-1).change.previous.count).toBe(2)
})

test('a typed-in action goes through the middleware; edits and reset last', () => {
  const seen = []
  const spy = () => (next) => (action) => (seen.push(action), next(action))
  const store = createStore(
    counter,
    window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__({ name: 'typed' })(applyMiddleware(spy)),
  )
  const part = storeNamed('typed')
  part.dispatch('add', [5])
  part.dispatch('add', [{ payload: 2, meta: 'm' }])
  part.set(['count'], 40)
  send(store, 'add')
  expect(store.getState().count).toBe(41)
  part.reset()
  expect(store.getState().count).toBe(0)
  expect(seen).toEqual([{ type: 'add', payload: 5 }, { type: 'add', payload: 2, meta: 'm' }, { type: 'add' }])
  expect(actionsOf('typed')).toEqual(['add', 'add', 'set', 'add', 'reset'])
})

test('a replaced reducer keeps the state, and jumps still work', () => {
  const store = withOptions({ name: 'hot' })
  send(store, 'add')
  store.replaceReducer((state, action) => (action.type === 'add' ? { count: state.count + 10 } : state))
  send(store, 'add')
  expect(store.getState().count).toBe(11)
  storeNamed('hot').travel(timeline('hot')[0].state)
  expect(store.getState().count).toBe(1)
})

test("a reducer's error reaches the app, and nothing is listed", () => {
  const store = withOptions({ name: 'fails' }, (state = 0, { type }) =>
    type === 'bad' ? JSON.parse('') : state,
  )
  expect(() => send(store, 'bad')).toThrow(SyntaxError)
  expect(actionsOf('fails')).toEqual([])
})

test.each([
  ['nothing', () => window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__()],
  ['enhancers', () => window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__(applyMiddleware())],
  ['middleware inside it', () => compose(window.__REDUX_DEVTOOLS_EXTENSION__(), applyMiddleware())],
])('the enhancer works when given %s', (_, enhancer) => {
  send(createStore(counter, { count: 7 }, enhancer()), 'add')
  expect(timeline('redux')).toMatchObject([{ action: 'add', state: { count: 8 } }])
})

test.each([
  [{ actionsDenylist: 'add/b' }, ['add/a', 'add/c']],
  [{ actionsDenylist: ['a$', 'b$'] }, ['add/c']],
  [{ actionsAllowlist: ['add/[bc]'] }, ['add/b', 'add/c']],
  [{ predicate: (state, action) => state.count > 1 && action.type !== 'add/c' }, ['add/b']],
  [{ predicate: () => JSON.parse('') }, ['add/a', 'add/b', 'add/c']],
])('%o lists %o, each with its own diff', (options, listed) => {
  send(withOptions({ name: 'filtered', ...options }), 'add/a', 'add/b', 'add/c')
  expect(actionsOf('filtered')).toEqual(listed)
  expect(timeline('filtered').every(({ change }) => change.state.count === change.previous.count + 1)).toBe(
    true,
  )
  expect(storeNamed('filtered').state().count).toBe(3)
})

test('trace keeps the stack of the dispatch, or what its function returns', () => {
  const limit = Error.stackTraceLimit
  const store = configureStore({ reducer: counter, devTools: { name: 'traced', trace: true } })
  const clickHandler = () => store.dispatch({ type: 'add' })
  clickHandler()
  send(withOptions({ name: 'traced', trace: (action) => `at ${action.type}` }), 'add')
  send(withOptions({ name: 'traced' }), 'add')
  expect(timeline('traced').map(({ change }) => change.stack)).toEqual([
    expect.stringContaining('clickHandler'),
    'at add',
    undefined,
  ])
  expect(Error.stackTraceLimit).toBe(limit)
})

test('a jump to a sanitised state gives the app the real one, and an edit keeps what is hidden', () => {
  const store = withOptions({ name: 'masked', stateSanitizer: () => ({ count: '***' }) })
  send(store, 'add', 'add')
  storeNamed('masked').travel(timeline('masked')[0].state)
  expect(store.getState()).toEqual({ count: 1 })
  storeNamed('masked').set(['extra'], true)
  expect(store.getState()).toEqual({ count: 2, extra: true })
})

test('a diff does not name what only the sanitiser copied', () => {
  const reducer = (state = { auth: { token: 't' }, count: 0 }) => ({ ...state, count: state.count + 1 })
  const stateSanitizer = (state) => ({ ...state, auth: { ...state.auth, token: '***' } })
  send(withOptions({ name: 'copied', stateSanitizer }, reducer), 'add')
  expect(timeline('copied')[0].paths).toEqual(['count'])
})

test('no state is read below the top while nobody asks for a diff', () => {
  const touched = vi.fn()
  const watched = () => new Proxy({ n: 0 }, new Proxy({}, { get: (_, trap) => (touched(), Reflect[trap]) }))
  send(
    withOptions({ name: 'lazy' }, () => ({ deep: watched() })),
    'a',
    'b',
  )
  expect(touched).not.toHaveBeenCalled()
  timeline('lazy')
  expect(touched).toHaveBeenCalled()
})
