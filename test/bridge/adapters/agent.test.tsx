// @vitest-environment jsdom
import './stand-in-page.ts'
import { createSelectorCreator, lruMemoize } from '@reduxjs/toolkit'
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { connect, Provider } from 'react-redux'
import { legacy_createStore as createStore } from 'redux'
import { record } from 'storelens/testing'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { proxy, useSnapshot } from 'valtio'
import { devtools as valtioDevtools } from 'valtio/utils'
import { create } from 'zustand'
import { devtools } from 'zustand/middleware'
import { useShallow } from 'zustand/react/shallow'
import { plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

function createShop(options = {}) {
  const useShop = create(
    devtools(() => ({ user: { name: 'ann', age: 3 }, rows: [{ n: 0 }, { n: 1 }] }), {
      name: 'shop',
      ...options,
    }),
  )
  onTestFinished(useShop.devtools.cleanup)
  const rename = (name) =>
    act(() => useShop.setState(({ user }) => ({ user: { name, age: user.age + 1 } }), false, 'rename'))
  return { useShop, rename }
}

function startRecording() {
  const recording = record()
  onTestFinished(recording.stop)
  return recording
}

test('nothing that a sanitiser removes leaves the page, whatever the panel asks for', async () => {
  const bridge = startTestAgent()
  const { App } = await import('./secrets-app.tsx')
  render(<App />)
  fireEvent.click(screen.getByText('Log in'))
  const panel = await bridge.openPanel()
  fireEvent.click(screen.getByText('Log in'))
  await expect
    .poll(async () => (await panel.settle(), panel.rows('persisted')[0]?.contents?.stored))
    .toBeDefined()

  const store = panel.store('auth').id
  for (const { id: entry } of panel.rows('timeline')) {
    await panel.request('diff', { entry })
    await panel.request('stateAt', { entry })
    await act(() => panel.request('travel', { entry }))
  }
  await act(() => panel.request('dispatch', { store, action: 'setState', args: [] }))
  expect(await panel.request('search', { text: 'SECRET' })).toMatchObject({ hits: [], entries: [] })
  for (const step of [0, 1]) await panel.request('undo.diff', { id: panel.rows('histories')[0].id, step })
  // As an export does, and a panel that guesses at refs.
  const wanted = Array.from({ length: 500 }, (_, ref) => ({ ref, offset: 0 }))
  expect((await panel.request('collect', { wanted })).pages).not.toEqual([])

  expect(plain(panel.store('auth').state)).toMatchObject({ user: 'ann2', session: { token: '<hidden>' } })
  expect(panel.rows('histories')[0].steps).toHaveLength(2)
  expect(panel.rows('subscriptions')).toHaveLength(3)
  expect(bridge.traffic()).toContain('Badge')
  expect(bridge.traffic().match(/.{0,200}(SECRET|975310).{0,40}/)?.[0]).toBeUndefined()
})

test("maxAge bounds a store's entries, and without it a closed panel keeps 50", async () => {
  const bridge = startTestAgent()
  const shops = [createShop({ name: 'short', maxAge: 3 }), createShop({ name: 'usual' })]
  const renameOften = () => Array.from({ length: 60 }, (_, at) => shops.map((shop) => shop.rename(at)))
  const counts = (panel) =>
    ['short', 'usual'].map((name) => panel.rows('timeline').filter((row) => row.source === name).length)
  renameOften()
  const panel = await bridge.openPanel()
  await panel.settle()
  expect(counts(panel)).toEqual([3, 50])
  renameOften()
  await panel.settle()
  expect(counts(panel)).toEqual([3, 110])
})

test('subscriptions follow their components: mount, a moved selector, unmount', async () => {
  const panel = await startTestAgent().openPanel()
  const { useShop } = createShop()
  const Row = ({ at }) => useShop((state) => state.rows[at].n)
  const listed = () =>
    panel.rows('subscriptions').map(({ label, reads }) => `${label} ${reads.map((read) => read.path)}`)
  const { rerender } = render(<Row key="a" at={0} />)
  await expect.poll(listed).toEqual(['Row key=a rows[0].n'])
  rerender(<Row key="a" at={1} />)
  await expect.poll(listed).toEqual(['Row key=a rows[1].n'])
  rerender(null)
  await expect.poll(listed).toEqual([])
})

test('with the panel closed, no selector runs more often than it would', async () => {
  async function countRuns() {
    const { useShop, rename } = createShop()
    const selector = vi.fn((state) => state.user.name)
    const Name = () => useShop(selector)
    render(<Name />)
    rename('bob')
    return selector.mock.calls.length
  }
  const without = await countRuns()
  startTestAgent()
  expect(await countRuns()).toBe(without)
})

test('a render names only the changed paths that its selector read', () => {
  const { useShop, rename } = createShop()
  const Name = () => useShop(useShallow((state) => [state.user.name, state.rows.length]))
  render(<Name />)
  const recording = startRecording()
  rename('bob')
  expect(recording.renders.map((each) => each.causes)).toEqual([
    [{ kind: 'store', store: 'shop', action: 'rename', paths: ['user.name'] }],
  ])
})

test('asking what selectors read costs no render, also when props change with the store', () => {
  const createSelector = createSelectorCreator({ memoize: lruMemoize, argsMemoize: lruMemoize })
  function countRenders() {
    const { useShop, rename } = createShop()
    const selectCard = createSelector([(state) => state.user], (user) => ({ ...user }))
    let renders = 0
    function Card({ at }) {
      renders++
      return (
        useShop(selectCard).name +
        useShop(useShallow((state) => ({ name: state.user.name, row: state.rows[at] }))).row.n
      )
    }
    const { rerender } = render(<Card at={0} />)
    act(() => {
      rename('bob')
      rerender(<Card at={1} />)
    })
    act(() => useShop.setState({ other: 1 }))
    return renders
  }
  const without = countRenders()
  startRecording()
  expect(countRenders()).toBe(without)
})

test("a component made by react-redux's connect gets the store and the action", () => {
  const store = createStore(
    (state = { n: 0 }, { type }) => (type === 'add' ? { n: state.n + 1 } : state),
    window.__REDUX_DEVTOOLS_EXTENSION__(),
  )
  const Count = connect((state) => state)(({ n }) => n)
  render(
    <Provider store={store}>
      <Count />
    </Provider>,
  )
  const recording = startRecording()
  act(() => void store.dispatch({ type: 'add' }))
  expect(recording.renders[0].causes).toEqual([
    { kind: 'store', store: 'redux', action: 'add', paths: ['n'] },
  ])
})

test('a render that valtio caused gets the store and the action, and no advice to select', async () => {
  const state = proxy({ n: 0, other: 0 })
  onTestFinished(valtioDevtools(state, { name: 'counter' }))
  const Count = () => useSnapshot(state).n
  render(<Count />)
  const recording = startRecording()
  await act(async () => void state.n++)
  expect(recording.renders).toEqual([
    {
      component: 'Count',
      key: null,
      avoidable: false,
      causes: [{ kind: 'store', store: 'counter', action: 'set:n', paths: ['n'] }],
    },
  ])
})
