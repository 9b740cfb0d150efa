// @vitest-environment jsdom
import { configureStore } from '@reduxjs/toolkit'
import { QueryClient, QueryClientProvider, useIsFetching, useQueries, useQuery } from '@tanstack/react-query'
import { act, cleanup, render } from '@testing-library/react'
import { atom, createStore as createAtomStore, Provider as AtomProvider, useAtomValue } from 'jotai'
import { StrictMode, useEffect, useLayoutEffect, useSyncExternalStore } from 'react'
import { connect, Provider, useDispatch, useSelector } from 'react-redux'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { inspect } from 'storelens/bridge'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { create as create5, createStore as createVanilla, useStore as useZustand } from 'zustand'
import { persist, subscribeWithSelector } from 'zustand/middleware'
import { create as create4 } from 'zustand4'
import { createFinder, MOST_FOUND_STORES } from '../../../bridge/page/stores/finder/finder.ts'
import { MOST_SELECTORS } from '../../../bridge/page/capture/store-wakes.ts'
import { plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

async function watch(options = {}) {
  const bridge = startTestAgent(options)
  const panel = await bridge.openPanel()
  const read = (pick) => async () => (await panel.settle(), pick())
  return {
    bridge,
    panel,
    stores: read(() =>
      panel.rows('stores').flatMap(({ name, library, found }) => (found ? `${name} ${library}` : [])),
    ),
    state: (name) => read(() => plain(panel.store(name).state))(),
    timeline: read(() =>
      panel.rows('timeline').map(({ source, action, paths }) => `${source}.${action} ${paths}`),
    ),
    /** The renders of the last commit that had any. */
    renders: read(() =>
      panel
        .rows('commits')
        .at(-1)
        .renders.map(({ name, causes }) => [
          name,
          ...causes.map(({ kind, store, action, names }) => (store ? `${store}.${action} ${names}` : kind)),
        ]),
    ),
  }
}

const cart = () => ({ items: [{ qty: 1 }], coupon: '', clear() {} })
/** TanStack Query tells its components in a timer. */
const later = (step = () => {}) =>
  act(async () => {
    await step()
    await new Promise((resolve) => setTimeout(resolve, 10))
  })

/** Before 4.5 a store has no `getInitialState`, and its hook passes `getState` in that place. */
const create44 = (initialise) =>
  create4(
    (set, get, api) => Object.assign(api, { getServerState: api.getState }) && initialise(set, get, api),
  )

test('zustand 4.4 is found, and a render names the path', async () => {
  const page = await watch()
  const useCart = create44(cart)
  const Qty = () => useCart((state) => state.items[0].qty)
  render(<Qty />)
  act(() => useCart.setState({ items: [{ qty: 2 }] }))
  expect(await page.renders()).toEqual([['Qty', '{items, coupon}.setState items[0].qty']])
})

describe.each([
  ['4', create4],
  ['5', create5],
])('zustand %s', (_, create) => {
  test('is found in the commit that mounts its first user, and a render names the path', async () => {
    const page = await watch()
    const useCart = create(cart)
    function Qty() {
      useLayoutEffect(() => useCart.setState({ coupon: 'first' }), [])
      return useCart((state) => state.items[0].qty)
    }
    render(<Qty />)
    act(() => useCart.setState({ items: [{ qty: 2 }], coupon: 'second' }))
    expect(await page.stores()).toEqual(['{items, coupon} zustand'])
    expect(await page.timeline()).toEqual([
      '{items, coupon}.setState coupon',
      '{items, coupon}.setState items[0].qty,coupon',
    ])
    expect(await page.renders()).toEqual([['Qty', '{items, coupon}.setState items[0].qty']])
    expect(page.panel.rows('commits').at(-1).renders[0].causes[0].at).toBeTypeOf('number')
  })

  test('has the same name for a panel that opens late, and goes with its last user', async () => {
    const useCart = create(subscribeWithSelector(cart))
    const Coupon = () => useCart((state) => state.coupon)
    const { rerender } = render(<>{[<Coupon key="a" />, <Coupon key="b" />]}</>)
    act(() => useCart.setState({ added: 1 }))
    const page = await watch()
    expect(await page.state('{items, coupon}')).toMatchObject({ added: 1 })
    const { id } = page.panel.store('{items, coupon}')
    rerender(<Coupon key="c" />)
    expect([await page.stores(), page.panel.store('{items, coupon}').id]).toEqual([
      ['{items, coupon} zustand'],
      id,
    ])
    rerender(null)
    expect(await page.stores()).toEqual([])
  })

  test('is listed once if it is given to inspect, before or after it is found', async () => {
    const page = await watch()
    const useCart = create(cart)
    const Coupon = () => useCart((state) => state.coupon)
    const stop = inspect('early', useCart)
    render(<Coupon />)
    expect(await page.stores()).toEqual([])
    stop()
    expect(await page.stores()).toEqual(['{items, coupon} zustand'])
    onTestFinished(inspect('late', useCart))
    act(() => useCart.setState({ coupon: 'x' }))
    expect([await page.stores(), await page.timeline()]).toEqual([[], ['late.setState coupon']])
  })

  test('runs no getter of its state', async () => {
    const getter = vi.fn()
    const withGetter = (n) => Object.defineProperty({ n }, 'total', { get: getter, enumerable: true })
    const useSums = create(() => withGetter({ deep: withGetter(0) }))
    const Sum = () => useSums((state) => state.n).deep.n
    const page = await watch()
    render(<Sum />)
    act(() => useSums.setState(withGetter({ deep: withGetter(1) }), true))
    expect(await page.timeline()).toEqual(['{n, total}.setState n.deep.n'])
    expect(getter).not.toHaveBeenCalled()
  })
})

test("a zustand store goes by its persist's name, and its storage is not offered", async () => {
  const page = await watch()
  const useCart = create5(persist(cart, { name: 'basket' }))
  const Coupon = () => useCart((state) => state.coupon)
  render(<Coupon />)
  expect([await page.stores(), page.panel.rows('persisted')]).toEqual([['basket zustand'], []])
})

test('a hook as zustand 5.0.0 wrote it shows its store from the first change', async () => {
  const page = await watch()
  const api = createVanilla(cart)
  const useSlice = (api, selector) => useSyncExternalStore(api.subscribe, () => selector(api.getState()))
  const Coupon = () => useSlice(api, (state) => state.coupon)
  render(<Coupon />)
  act(() => api.setState({ coupon: 'x' }))
  expect(await page.renders()).toEqual([['Coupon', '{items, coupon}.setState coupon']])
})

test("neither a Storelens store nor an app's own is found, or subscribed to", async () => {
  const finder = createFinder({ stores: () => [] })
  finder.start()
  onTestFinished(finder.stop)
  const ours = createStore('ours', { state: { n: 0 } })
  onTestFinished(() => ours.dispose())
  const listeners = new Set()
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener))
  const Both = () => useStore(ours, (state) => state.n) + useSyncExternalStore(subscribe, () => 1)
  render(<Both />)
  expect([finder.probe.parts(), listeners.size]).toEqual([[], 1])
})

test('a store is let go when the panel closes, and is not looked for until one opens', async () => {
  const api = createVanilla(cart)
  let listeners = 0
  const { subscribe } = api
  api.subscribe = (listener) => {
    const stop = subscribe(listener)
    listeners++
    return () => void (listeners--, stop())
  }
  const Coupon = () => useZustand(api, (state) => state.coupon)
  const bridge = startTestAgent()
  render(<Coupon />)
  expect(listeners).toBe(1)
  const panel = await bridge.openPanel()
  expect(listeners).toBe(2)
  panel.close()
  await expect.poll(() => listeners).toBe(1)
})

test('of a store for each row, only the first are listed', async () => {
  const page = await watch()
  const Row = ({ api }) => useZustand(api, (state) => state.coupon)
  render(
    Array.from({ length: MOST_FOUND_STORES + 5 }, (_, key) => <Row key={key} api={createVanilla(cart)} />),
  )
  expect(await page.stores()).toHaveLength(MOST_FOUND_STORES)
})

test('when one write changes every row, each render names its own, and only so many selectors run again', async () => {
  const size = MOST_SELECTORS + 100
  const rowsOf = (n) => ({ rows: Array.from({ length: size }, (_, id) => ({ id, n })) })
  const useRows = create5(() => rowsOf(0))
  const runs = Array(size).fill(0)
  const Row = ({ at }) => useRows((state) => (runs[at]++, state.rows[at].n))
  const page = await watch()
  render(runs.map((_, at) => <Row key={at} at={at} />))
  runs.fill(0)
  act(() => useRows.setState(rowsOf(1)))
  expect(runs.filter((count) => count > runs.at(-1))).toHaveLength(MOST_SELECTORS)
  expect((await page.renders()).slice(40, 42)).toEqual([
    ['Row', '{rows}.setState rows[40].n'],
    ['Row', '{rows}.setState rows[41].n'],
  ])
})

test('stores of one name are numbered everywhere, and share its redact rules', async () => {
  const page = await watch({ redact: ['{items, coupon}.coupon'] })
  const hooks = [create5(cart), create5(cart)]
  const Both = () => hooks.map((useCart) => useCart((state) => state.coupon))
  render(<Both />)
  act(() => hooks[1].setState({ coupon: 'SECRET' }))
  expect(await page.stores()).toEqual(['{items, coupon} zustand', '{items, coupon} #2 zustand'])
  expect(await page.timeline()).toEqual(['{items, coupon} #2.setState coupon'])
  expect(await page.renders()).toEqual([['Both', '{items, coupon} #2.setState coupon']])
  expect(page.bridge.traffic()).not.toContain('SECRET')
})

test('a selector that builds a new object is blamed on the change that it did not read', async () => {
  const page = await watch()
  const useCart = create4(cart)
  const Items = () => useCart(({ items }) => ({ items })).items.length
  render(<Items />)
  act(() => useCart.setState({ coupon: 'x' }))
  expect(await page.renders()).toEqual([['Items', '{items, coupon}.setState coupon']])
})

test('the agent refuses to write to a found store, and to jump if no other has changed', async () => {
  const page = await watch()
  const useCart = create5(cart)
  const Coupon = () => useCart((state) => state.coupon)
  render(<Coupon />)
  act(() => useCart.setState({ coupon: 'x' }))
  await page.panel.settle()
  const { id: store, readOnly, actions } = page.panel.store('{items, coupon}')
  const state = useCart.getState()
  for (const [command, input] of [
    ['set', { store, path: ['coupon'], value: 'y' }],
    ['dispatch', { store, action: 'clear', args: [] }],
    ['reset', { store }],
    ['travel', { entry: 0 }],
  ])
    await expect(page.panel.request(command, input)).rejects.toThrow('can only be read')
  expect([readOnly, actions, useCart.getState()]).toEqual([true, [], state])
})

test('Redux is found for hooks and for connect, with its dispatch and its reducer left alone', async () => {
  const page = await watch()
  const reducer = vi.fn((state = { n: 0, m: 0 }, { type }) =>
    type in state ? { ...state, [type]: 1 } : state,
  )
  const store = configureStore({ reducer, devTools: false })
  const before = { ...store }
  const effect = vi.fn()
  function Hooked() {
    const dispatch = useDispatch()
    useEffect(() => void effect(), [dispatch])
    return useSelector((state) => state.n)
  }
  const Plain = ({ m }) => m
  const Connected = connect(({ m }) => ({ m }))(Plain)
  render(
    <Provider store={store}>
      <Hooked />
      <Connected />
    </Provider>,
  )
  act(() => void store.dispatch({ type: 'n' }))
  expect(await page.renders()).toEqual([['Hooked', 'redux.(unnamed action) n']])
  act(() => void store.dispatch({ type: 'm' }))
  expect((await page.renders())[0]).toEqual(['Connect(Plain)', 'redux.(unnamed action) m'])
  expect(await page.stores()).toEqual(['redux redux'])
  expect([{ ...store }, reducer.mock.calls.length, effect.mock.calls.length]).toEqual([before, 3, 1])
})

describe('TanStack Query', () => {
  const mount = (children, client = new QueryClient()) => {
    onTestFinished(() => client.clear())
    return { client, ...render(<QueryClientProvider client={client}>{children}</QueryClientProvider>) }
  }

  test('a render names the query key, and each entry keeps the state that it had', async () => {
    const page = await watch()
    const queryFn = vi.fn(async () => ['milk'])
    const Todos = () => useQuery({ queryKey: ['todos', { page: 2 }], queryFn }).data ?? null
    const { client } = mount(<Todos />)
    await later()
    expect((await page.renders())[0]).toEqual([
      'Todos',
      'queries.fetch todos/page=2.fetchStatus',
      expect.stringMatching(/^queries.success todos\/page=2\.data/),
    ])
    await later(() => client.setQueryData(['todos', { page: 2 }], ['milk', 'eggs']))
    expect(await page.renders()).toEqual([
      ['Todos', expect.stringMatching(/^queries.setQueryData todos\/page=2\.data/)],
    ])
    const entries = page.panel.rows('timeline')
    expect(entries.map(({ action }) => action)).toEqual(['fetch', 'success', 'setQueryData'])
    const states = await page.panel.request('stateAt', { entry: entries[1].id })
    expect(plain(states.at(-1).state)).toMatchObject({
      'todos/page=2': { data: ['milk'], status: 'success' },
    })
    expect(queryFn).toHaveBeenCalledTimes(1)
  })

  test('useQueries and useIsFetching are named too, and a removed query goes', async () => {
    const page = await watch()
    const query = (id) => ({ queryKey: ['user', id], queryFn: () => new Promise(() => {}), enabled: false })
    const Users = () => useQueries({ queries: [query(1), query('1')] }).map(({ data }) => data ?? '')
    const Spinner = () => useIsFetching()
    const { client } = mount([<Users key="a" />, <Spinner key="b" />])
    await later(() => client.setQueryData(['user', '1'], 'ann'))
    expect(await page.renders()).toEqual([
      ['Users', expect.stringMatching(/^queries.setQueryData user\/1#2.data/)],
    ])
    await later(() => void client.prefetchQuery(query(3)))
    expect((await page.renders())[0]).toEqual([
      'Spinner',
      'queries.added user/3',
      'queries.fetch user/3.fetchStatus',
    ])
    await later(() => client.removeQueries({ queryKey: ['user', 3] }))
    expect(Object.keys(await page.state('queries'))).toEqual(['user/1', 'user/1#2'])
  })

  test('a result that only went stale is not blamed on the last change', async () => {
    const page = await watch()
    function Age() {
      const { data, isStale } = useQuery({ queryKey: ['age'], queryFn: () => 1, staleTime: 200 })
      return data && isStale ? 'stale' : ''
    }
    const { container } = mount(<Age />)
    while (container.textContent !== 'stale') await later()
    expect(await page.renders()).toEqual([['Age', 'external']])
  })

  test('redact covers keys and data', async () => {
    const page = await watch({ redact: ['token', 'pin', 'queries.me.data'] })
    function Account() {
      useQuery({ queryKey: ['me'], queryFn: () => ({ name: 'SECRET"name', id: 975310 }) })
      useQuery({ queryKey: ['orders', 'SECRET"name', 975310], queryFn: () => 1, enabled: false })
      return (
        useQuery({ queryKey: ['cards', { token: 'SECRET-token', pin: 42 }], queryFn: () => 2 }).data ?? null
      )
    }
    const client = new QueryClient()
    client.setQueryData(['me'], { name: 'SECRET"name', id: 975310 })
    mount(<Account />, client)
    await later()
    await expect.poll(() => page.panel.rows('subscriptions').length).toBe(3)
    expect(Object.keys(await page.state('queries'))).toEqual([
      'me',
      'orders/‹redacted›/‹redacted›',
      'cards/token=‹redacted›&pin=‹redacted›',
    ])
    expect(page.bridge.traffic().match(/.{0,80}(SECRET|975310|pin=42).{0,20}/)?.[0]).toBeUndefined()
  })
})

describe('jotai', () => {
  const labelled = (debugLabel, made) => Object.assign(made, { debugLabel })

  test('a render names the atom and has the line of the write', async () => {
    const page = await watch()
    const store = createAtomStore()
    const user = labelled('user', atom({ name: 'ann', age: 1 }))
    const initial = atom((get) => get(user).name[0])
    const Name = () => useAtomValue(user, { store }).name
    const Initial = () => useAtomValue(initial, { store })
    render([<Name key="a" />, <Initial key="b" />], { wrapper: StrictMode })
    const renameUser = (name) => act(() => store.set(user, { name, age: 1 }))
    renameUser('cy')
    renameUser('bob')
    expect(await page.renders()).toEqual([
      ['Name', 'atoms.update user.name'],
      ['Initial', `atoms.update ${initial}`],
    ])
    const [cause] = page.panel.rows('commits').at(-1).renders[0].causes
    expect(cause.entries).toHaveLength(1)
    expect(page.panel.rows('rawPlaces').find(({ id }) => id === cause.at).stack).toContain('renameUser')
    expect(await page.timeline()).toHaveLength(4)
    await expect
      .poll(() => page.panel.rows('subscriptions').map(({ label }) => label))
      .toEqual(['Name key=a', 'Initial key=b'])
  })

  test('no atom is read or kept mounted for us, and one that nobody reads goes', async () => {
    async function run(watched) {
      const page = watched && (await watch())
      const log = []
      const base = labelled('base', atom(0))
      base.onMount = () => (log.push('mount'), () => log.push('unmount'))
      const double = labelled(
        'double',
        atom((get) => (log.push('read'), get(base) * 2)),
      )
      const other = labelled('other', atom('stays'))
      const store = createAtomStore()
      const Value = ({ of }) => useAtomValue(of)
      const app = (...atoms) => (
        <AtomProvider store={store}>
          {atoms.map((each, key) => (
            <Value key={key} of={each} />
          ))}
        </AtomProvider>
      )
      const { rerender } = render(app(other, double))
      act(() => store.set(base, 1))
      if (page) expect(await page.state('atoms')).toEqual({ other: 'stays', double: 2 })
      rerender(app(other, other))
      act(() => store.set(base, 2))
      if (page) expect(await page.state('atoms')).toEqual({ other: 'stays' })
      cleanup()
      return log
    }
    expect(await run(false)).toEqual(['read', 'mount', 'read', 'unmount'])
    expect(await run(true)).toEqual(['read', 'mount', 'read', 'unmount'])
  })

  test('redact hides an atom, also in the prop that it becomes', async () => {
    const page = await watch({ redact: ['atoms.session'] })
    const store = createAtomStore()
    const session = labelled('session', atom('SECRET-1'))
    const Badge = ({ text }) => text.length
    const Session = () => <Badge text={useAtomValue(session, { store })} />
    render(<Session />)
    act(() => store.set(session, 'SECRET-2'))
    expect(await page.state('atoms')).toEqual({ session: 'redacted' })
    expect(page.bridge.traffic()).toContain('Badge')
    expect(page.bridge.traffic()).not.toContain('SECRET')
  })
})
