// @vitest-environment jsdom
import { actionsOf, leaveUnasked, storeNamed, timeline } from './stand-in-page.ts'
import { act, cleanup, render } from '@testing-library/react'
import { useAtomDevtools, useAtomsDevtools } from 'jotai-devtools/utils'
import { atom, Provider as AtomProvider, useAtomValue } from 'jotai'
import { Provider, useSelector } from 'react-redux'
import { applyMiddleware, compose, legacy_createStore as createStore } from 'redux'
import { afterEach, expect, onTestFinished, test } from 'vitest'
import { create } from 'zustand'
import { devtools } from 'zustand/middleware'
import { create as create4 } from 'zustand4'
import { devtools as devtools4 } from 'zustand4/middleware'
import { startAgent } from '../../../bridge/page/agent/agent.ts'
import { RELAY_EVENT } from '../../../bridge/protocol/lifecycle.ts'
import { allTopics } from '../../../bridge/page/agent/topics/index.ts'
import { probe } from '../../../library/probe/probe.ts'
import { createWire, openPanelOn, plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

const extension = () => window.__REDUX_DEVTOOLS_EXTENSION__
const replacing =
  (initial) =>
  (state = initial, action) =>
    action.next ?? state
const withOptions = (options, initial) => createStore(replacing(initial), extension()(options))

/** The agent of an extension that is merely installed. */
function installAgent() {
  leaveUnasked()
  const wire = createWire()
  const agent = startAgent({ transport: wire.end('agent'), topics: allTopics })
  agent.open(probe)
  onTestFinished(agent.stop)
  return { openPanel: () => openPanelOn(wire), traffic: () => wire.sent.map(({ json }) => json).join() }
}

test('with the extension merely installed, no sanitiser, predicate, trace, getter or trap runs', async () => {
  function run(enhance) {
    const touched = []
    const note = (name, result) => (value) => (touched.push(name), result ?? value)
    const spied = (target) =>
      new Proxy(target, new Proxy({}, { get: (_, trap) => (touched.push(trap), Reflect[trap]) }))
    const hostile = (n) =>
      spied(Object.defineProperty({ n }, 'total', { get: note('getter'), enumerable: true }))
    const options = {
      stateSanitizer: note('stateSanitizer'),
      actionSanitizer: note('actionSanitizer'),
      predicate: note('predicate', true),
      trace: note('trace', ''),
    }
    const store = createStore(replacing(hostile(0)), enhance?.(options))
    const useShop = create(devtools(() => ({ deep: hostile(0) }), { ...options, enabled: !!enhance }))
    for (const n of [1, 2]) {
      store.dispatch(spied({ type: 'next', next: hostile(n) }))
      useShop.setState({ deep: hostile(n) }, false, 'next')
    }
    return touched
  }
  const without = run()
  installAgent()
  const installed = run(extension())
  await Promise.resolve()
  expect(installed).toEqual(without)
})

test('a sanitiser or a predicate that edits what it gets leaves the app as it was, with the panel open', async () => {
  class Account {
    secret = 'SECRET-field'
  }
  const stateOf = (n) => ({
    n,
    auth: { token: 'SECRET-token' },
    rows: [{ id: 1 }, { id: 2 }],
    byId: new Map([[1, { pin: 'SECRET-pin' }]]),
    tags: new Set(['a']),
    when: new Date(0),
    bytes: new Uint8Array([1, 2]),
    account: new Account(),
  })
  function stateSanitizer(state) {
    delete state.auth.token
    state.rows.shift()
    state.byId.get(1).pin = '***'
    state.tags.clear()
    state.when.setFullYear(2000)
    state.bytes.fill(0)
    state.account.secret = '***'
    return state
  }
  const actionSanitizer = (action) => ((action.next.auth.token = '***'), action)
  const predicate = (state) => ((state.n = -1), true)
  const bridge = startTestAgent()
  const panel = await bridge.openPanel()
  const store = withOptions({ name: 'edited', stateSanitizer, actionSanitizer, predicate }, stateOf(0))
  store.dispatch({ type: 'next', next: { ...store.getState(), n: 1 } })
  await panel.settle()
  expect(store.getState()).toEqual(stateOf(1))
  expect(plain(panel.store('edited').state)).toMatchObject({
    n: 1,
    auth: {},
    rows: [{ id: 2 }],
    account: { secret: '***' },
  })
  expect(panel.rows('timeline').map(({ paths }) => paths)).toEqual([['n']])
  expect(bridge.traffic()).not.toContain('SECRET')
  expect(() => storeNamed('edited').set(['rows', 0, 'id'], 7)).toThrow('would land in another row')
})

test('a sanitiser may clone or freeze its copy, and what it passes through is not a secret', () => {
  const node = document.createElement('p')
  const cyclic = { text: 'kept' }
  cyclic.self = cyclic
  const stateSanitizer = (state) =>
    Object.freeze({ ...state, auth: { ...structuredClone(state.auth), token: '***' } })
  const state = { auth: { token: 't', roles: ['a'] }, node, when: new Date(0), cyclic }
  withOptions({ name: 'cloned', stateSanitizer }, state)
  const view = storeNamed('cloned').state()
  expect(view).toMatchObject({ auth: { token: '***' }, cyclic: { text: 'kept' } })
  for (const pick of [(each) => each.auth.roles, (each) => each.node, (each) => each.when])
    expect(pick(view)).toBe(pick(state))
  expect(Object.isFrozen(state)).toBe(false)
})

test('a panel that opens late gets the held actions sanitised and filtered, and nothing older than they', async () => {
  const bridge = installAgent()
  const copies = withOptions({ name: 'copies' }, { text: '' })
  const auth = withOptions(
    { name: 'late', stateSanitizer: ({ n }) => ({ n }), predicate: (_, { type }) => type !== 'noise' },
    { n: 0, token: '' },
  )
  for (let n = 1; n <= 60; n++) {
    auth.dispatch({ type: n % 2 ? 'noise' : 'login', next: { n, token: `SECRET-${n}-` } })
    if ([3, 4, 30].includes(n))
      copies.dispatch({ type: `copy ${n}`, next: { text: n === 4 ? '' : `SECRET-${n}-` } })
  }
  const panel = await bridge.openPanel()
  await panel.settle()
  const actions = panel.rows('timeline').map(({ action }) => action)
  expect(actions.filter((action) => action !== 'login')).toEqual(['copy 30'])
  expect(actions).toHaveLength(26)
  expect(plain(panel.store('copies').state)).toEqual({ text: 'redacted' })
  expect(bridge.traffic().match(/SECRET-\d+/g)).toBeNull()
})

test("a hidden string is hidden in the list of a store's action types, and such an action cannot be run", async () => {
  const bridge = startTestAgent({ redact: ['token'] })
  const store = withOptions({ name: 'typed' }, { token: 'HIDDEN' })
  store.dispatch({ type: 'refresh/HIDDEN' })
  const panel = await bridge.openPanel()
  const { id, actions } = panel.store('typed')
  expect(actions).toEqual(['refresh/‹redacted›'])
  expect(bridge.traffic()).not.toContain('HIDDEN')
  await expect(panel.request('dispatch', { store: id, action: actions[0], args: [] })).rejects.toThrow(
    'redacted',
  )
})

test('a log-only connection is said not to follow, and stays in the present', () => {
  const connection = extension().connect({ name: 'log' })
  connection.init({ n: 0 })
  connection.subscribe()
  connection.send('add', { n: 1 })
  const part = storeNamed('log')
  expect(() => part.travel(timeline('log')[0].change.previous)).toThrow('log did not follow the jump')
  expect(() => part.set(['n'], 5)).toThrow('log did not follow the edit')
  expect(() => part.dispatch('add', [])).toThrow('log did not follow the action')
  expect([part.state(), part.inPast(), actionsOf('log')]).toEqual([{ n: 1 }, false, ['add']])
})

test('a connection that tells no first state keeps its first action', () => {
  const connection = extension().connect({ name: 'blank' })
  connection.init()
  connection.send('first', { n: 1 })
  connection.send('second', { n: 2 })
  expect(timeline('blank')).toMatchObject([
    { action: 'first', paths: [], state: { n: 1 } },
    { action: 'second', paths: ['n'], state: { n: 2 } },
  ])
})

test('a listener that reads a jump too late gets the present, which the panel has been told of', async () => {
  const connection = extension().connect({ name: 'slow' })
  const states = []
  connection.init({ n: 0 })
  connection.subscribe((message) => queueMicrotask(() => states.push(message.state)))
  connection.send('add', { n: 1 })
  expect(() => storeNamed('slow').travel(timeline('slow')[0].change.previous)).toThrow('did not follow')
  await expect.poll(() => states).toEqual(['{"n":1}'])
})

test.each([
  [
    'a middleware holds the jump back',
    'took no notice',
    {},
    applyMiddleware(() => (next) => (action) => action.next && next(action)),
  ],
  ['its features leave jumps off', '"features" option', { features: { pause: true } }, applyMiddleware()],
])('a Redux store stays in the present if %s', (_, reason, options, inner) => {
  const store = createStore(replacing({ n: 0 }), compose(extension()({ name: 'held', ...options }), inner))
  store.dispatch({ type: 'next', next: { n: 1 } })
  const part = storeNamed('held')
  expect(() => part.travel(timeline('held')[0].change.previous)).toThrow(reason)
  expect(() => part.set(['n'], 5)).toThrow(reason)
  expect([store.getState(), part.state(), part.inPast()]).toEqual([{ n: 1 }, { n: 1 }, false])
})

test('the app comes back to the present when the relay stops answering', async () => {
  const answer = (event) => event.preventDefault()
  window.addEventListener(RELAY_EVENT, answer)
  const panel = await startTestAgent().openPanel()
  const store = withOptions({ name: 'stranded' }, { n: 0 })
  store.dispatch({ type: 'next', next: { n: 1 } })
  await panel.request('travel', { entry: 0 })
  expect(store.getState().n).toBe(0)
  window.removeEventListener(RELAY_EVENT, answer)
  await expect.poll(() => store.getState().n, { timeout: 5000 }).toBe(1)
})

test('a store that speaks to Redux DevTools is not found a second time', async () => {
  const panel = await startTestAgent().openPanel()
  const redux = withOptions({ name: 'once' }, { n: 0 })
  const hooks = [create(devtools(() => ({ n: 0 }))), create4(devtools4(() => ({ n: 0 })))]
  const [connected, other] = ['connected', 'other'].map((debugLabel) =>
    Object.assign(atom(0), { debugLabel }),
  )
  const Values = () => useSelector(({ n }) => n) + hooks[0]().n + hooks[1]().n + useAtomValue(other)
  const OneAtom = () => void useAtomDevtools(connected)
  const AllAtoms = () => void useAtomsDevtools('all')
  const app = (Devtools) => (
    <AtomProvider key={Devtools.name}>
      <Provider store={redux}>
        <Values />
        <Devtools />
      </Provider>
    </AtomProvider>
  )
  const found = async () => (
    await panel.settle(),
    panel.rows('stores').flatMap((row) => (row.found ? [plain(row.state)] : []))
  )
  const { rerender } = await act(async () => render(app(OneAtom)))
  expect(await found()).toEqual([{ other: 0 }])
  await act(async () => rerender(app(AllAtoms)))
  expect(await found()).toEqual([])
})
