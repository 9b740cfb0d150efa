// @vitest-environment jsdom
import { legacy_createStore as createStore } from 'redux'
import { afterEach, expect, test, vi } from 'vitest'
import { STAND_IN, findStandIn } from '../../../bridge/page/stores/redux-devtools/stand-in-api.ts'
import { tools } from '../../../bridge/page/stores/agent-tools.ts'
import { WANTED_EVENT } from '../../../bridge/protocol/lifecycle.ts'

const GLOBALS = ['__REDUX_DEVTOOLS_EXTENSION__', '__REDUX_DEVTOOLS_EXTENSION_COMPOSE__']

async function loadPage() {
  vi.resetModules()
  const { installStandIn } = await import('../../../bridge/page/stores/redux-devtools/stand-in.ts')
  const { probe } = await import('../../../library/probe/probe.ts')
  const wake = vi.fn()
  installStandIn(wake)
  return { wake, probe }
}

afterEach(() => {
  for (const name of [...GLOBALS, STAND_IN]) delete window[name]
  localStorage.clear()
  vi.restoreAllMocks()
})

test('a page that asks for nothing wakes no agent and has its storage left alone', async () => {
  const getItem = vi.spyOn(Storage.prototype, 'getItem')
  const { wake } = await loadPage()
  expect(getItem).not.toHaveBeenCalled()
  expect(window.__REDUX_DEVTOOLS_EXTENSION__).toBeTypeOf('function')
  expect(wake).not.toHaveBeenCalled()
})

test('switched off, the globals are empty from the next load, and the agent wakes to offer the switch', async () => {
  const { setEnabled } = await import('../../../bridge/page/stores/redux-devtools/switch.ts')
  setEnabled(false)
  const { wake } = await loadPage()
  expect(GLOBALS.map((name) => window[name])).toEqual([undefined, undefined])
  expect(wake).toHaveBeenCalled()
})

test('an app that empties the global keeps us out', async () => {
  await loadPage()
  window.__REDUX_DEVTOOLS_EXTENSION__ = undefined
  expect(window.__REDUX_DEVTOOLS_EXTENSION__).toBeUndefined()
})

test('an app that wraps the global or its connect does not loop', async () => {
  await loadPage()
  const compose = window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__
  window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__ = (...args) => compose(...args)
  const store = createStore((n = 0) => n + 1, window.__REDUX_DEVTOOLS_EXTENSION_COMPOSE__())
  store.dispatch({ type: 'add' })
  expect(store.getState()).toBe(2)

  const { connect } = window.__REDUX_DEVTOOLS_EXTENSION__
  const wrapper = vi.fn(connect)
  window.__REDUX_DEVTOOLS_EXTENSION__.connect = wrapper
  expect(window.__REDUX_DEVTOOLS_EXTENSION__.connect().init).toBeTypeOf('function')
  expect(wrapper).toHaveBeenCalledTimes(1)
})

test('a library that we do not know may send anything, and gets JSON back', async () => {
  const { probe } = await loadPage()
  const changes = []
  probe.listen((event) => event.type === 'change' && changes.push(event.change))
  const connection = window.__REDUX_DEVTOOLS_EXTENSION__.connect({ name: 'other' })
  const messages = []
  connection.subscribe((message) => messages.push({ ...message }))
  connection.init()
  connection.init({ n: 0 })
  connection.send('text', { n: 1 })
  connection.send({ type: 'object' }, { n: 2 })
  connection.send({ action: { type: 'wrapped' }, timestamp: 1 }, { n: 3 })
  connection.send(null, { computedStates: [] })
  connection.send(undefined, { n: 4 })
  expect(changes.map((change) => change.action)).toEqual(['text', 'object', 'wrapped', 'update'])

  const [part] = probe.parts()
  findStandIn().equip(tools)
  part.dispatch('add', [1])
  part.travel(changes[0].state)
  expect(messages).toMatchObject([
    { type: 'ACTION', payload: '{"payload":1,"type":"add"}' },
    { type: 'DISPATCH', payload: { type: 'JUMP_TO_ACTION' }, state: '{"n":1}' },
  ])
  window.__REDUX_DEVTOOLS_EXTENSION__.disconnect()
  expect(probe.parts()).toEqual([part])
  connection.unsubscribe()
  expect(probe.parts()).toEqual([])
})

test("a store records before the agent's script has come, and asks for it even if the app has its own agent", async () => {
  const { probe } = await loadPage()
  const wanted = vi.fn()
  window.addEventListener(WANTED_EVENT, wanted, { once: true })
  const store = createStore((n = 0) => n + 1, window.__REDUX_DEVTOOLS_EXTENSION__())
  store.dispatch({ type: 'add' })
  const [part] = probe.parts()
  expect([wanted.mock.calls.length, part.state()]).toEqual([1, { value: 2 }])
  expect(() => part.reset()).toThrow('agent has not loaded')
  findStandIn().equip(tools)
  part.reset()
  expect(store.getState()).toBe(1)
})
