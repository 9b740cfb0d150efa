// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { StrictMode, Suspense, memo, startTransition, useLayoutEffect, useState } from 'react'
import { computed, createStore } from 'storelens'
import { Value, useComputed, useStore } from 'storelens/react'
import { undoable } from 'storelens/undo'
import { afterEach, expect, test, vi } from 'vitest'
import { create, useStore as useZustand } from 'zustand'
import { coreOf } from '../../../library/core/store/store-core.ts'

afterEach(cleanup)

const makeShop = () =>
  createStore('shop', {
    state: {
      rows: [1, 2, 3].map((id) => ({ id, title: `row ${id}`, qty: 1 })),
      note: '',
      style: { color: 'red' },
      open: false,
    },
    computed: {
      count() {
        return this.rows.reduce((sum, row) => sum + row.qty, 0)
      },
    },
  })

/** Renders what `read` gives, and counts the renders. */
function show(read: () => unknown) {
  const renders = vi.fn(read)
  const Probe = () => <p>{JSON.stringify(renders())}</p>
  const { container } = render(<Probe />)
  return { renders, value: () => JSON.parse(container.textContent!) }
}

test.each([
  ['view', (shop) => useStore(shop).rows[0].qty],
  ['selector', (shop) => useStore(shop, (state: any) => state.rows[0].qty)],
  ['path', (shop) => useStore(shop, 'rows[0].qty')],
  ['array path', (shop) => useStore(shop, ['rows', 0, 'qty'])],
  ['useComputed', (shop) => useComputed(() => shop.state.rows[0].qty, [])],
])('with a %s, a component renders only for what it read', (_, read) => {
  const shop = makeShop()
  const { renders, value } = show(() => read(shop))
  act(() => shop.set('rows[0].title', 'other'))
  act(() => shop.set('rows[1].qty', 5))
  expect(renders).toHaveBeenCalledTimes(1)
  for (const qty of [2, 3]) act(() => shop.set('rows[0].qty', qty))
  expect(value()).toBe(3)
  expect(renders).toHaveBeenCalledTimes(3)
})

test.each([
  ['view', (shop) => useStore(shop).count],
  ['selector', (shop) => useStore(shop, (state: any) => state.count)],
  ['path', (shop) => useStore(shop, 'count')],
])('a %s sees computed values', (_, read) => {
  const shop = makeShop()
  const { renders, value } = show(() => read(shop))
  act(() => shop.set('rows[0].title', 'other'))
  act(() => shop.set('rows[0].qty', 2))
  expect(value()).toBe(4)
  expect(renders).toHaveBeenCalledTimes(2)
})

test('the view drops what it no longer reads, and is read-only', () => {
  const shop = makeShop()
  let view
  const { renders } = show(() => ((view = useStore(shop)).open ? 'open' : view.note))
  act(() => shop.set('open', true))
  act(() => shop.set('note', 'unseen'))
  expect(renders).toHaveBeenCalledTimes(2)
  expect(() => (view.note = 'x')).toThrow('read-only')
})

test('a memoised child follows the part of the view that it was handed', () => {
  const shop = makeShop()
  const Row = memo(({ row }: any) => <li>{row.title}</li>)
  function List() {
    const view = useStore(shop)
    return (
      <ul style={view.style} title={view.note}>
        <Row key={view.rows[0].id} row={view.rows[0]} />
      </ul>
    )
  }
  render(<List />)
  act(() => shop.set('note', 'the parent renders alone'))
  act(() => shop.set('rows[0].title', 'renamed'))
  act(() => shop.set('style.color', 'blue'))
  expect(screen.getByText('renamed').parentElement!.style.color).toBe('blue')
})

test('an event handler reads the present value from the view, and can hand a row to a write', () => {
  const shop = makeShop()
  function Remove() {
    const view = useStore(shop)
    const remove = () =>
      shop.update((draft) => draft.rows.splice(draft.rows.indexOf(view.rows[+view.note]), 1))
    return <button onClick={remove} />
  }
  render(<Remove />)
  shop.set('note', '1')
  fireEvent.click(screen.getByRole('button'))
  expect(shop.getState().rows.map(({ id }) => id)).toEqual([1, 3])
})

test('a selector that returns a new object neither loops nor renders while it is shallowly equal', () => {
  const shop = makeShop()
  const { renders, value } = show(() => useStore(shop, (state) => state.rows.map(({ id }) => id)))
  act(() => shop.set('rows[0].qty', 2))
  expect(renders).toHaveBeenCalledTimes(1)
  act(() => shop.update((draft) => draft.rows.pop()))
  expect(value()).toEqual([1, 2])

  const deep = show(() => useStore(shop, (state) => ({ inner: { note: state.note } })))
  act(() => shop.set('open', true))
  expect(deep.renders).toHaveBeenCalledTimes(1)
})

test.each([
  ['selector', (shop, index) => useStore(shop, (state: any) => state.rows[index].title)],
  ['path', (shop, index) => useStore(shop, `rows[${index}].title`)],
])('a %s that changes with props shows in that render, and the subscription moves', (_, read) => {
  const shop = makeShop()
  const shown: unknown[] = []
  const Row = ({ index }) => (shown.push(read(shop, index)), null)
  render(<Row index={0} />).rerender(<Row index={1} />)
  act(() => shop.set('rows[0].title', 'left behind'))
  act(() => shop.set('rows[1].title', 'followed'))
  expect(shown).toEqual(['row 1', 'row 2', 'followed'])
})

test('a row that is deleted while its component selects it is unmounted without an error', () => {
  const reported = vi.spyOn(console, 'error')
  const shop = makeShop()
  const Row = memo(({ id }: any) => useStore(shop, (state) => state.rows.find((row) => row.id === id)!.title))
  const List = () =>
    useStore(shop, (state) => state.rows.map(({ id }) => id)).map((id) => <Row key={id} id={id} />)
  const { container } = render(<List />)
  act(() => shop.update((draft) => draft.rows.shift()))
  expect(container.textContent).toBe('row 2row 3')
  expect(reported).not.toHaveBeenCalled()
})

test('a selector that compares a row with a prop follows the right branch', () => {
  const shop = makeShop()
  const first = shop.getState().rows[0]
  const { value } = show(() => useStore(shop, (state) => (state.rows[0] === first ? state.note : '')))
  act(() => shop.set('note', 'same row'))
  expect(value()).toBe('same row')
})

test('track: false runs the selector after every change', () => {
  const shop = makeShop()
  let outside = 0
  const { value } = show(() => useStore(shop, (state) => state.note + outside, { track: false }))
  outside = 1
  act(() => shop.set('open', true))
  expect(value()).toBe('1')
})

test('a write between render and subscription is not missed', () => {
  const shop = makeShop()
  const { value } = show(() => {
    useLayoutEffect(() => shop.set('note', 'early'), [])
    return [useStore(shop).note, useStore(shop, 'note')]
  })
  expect(value()).toEqual(['early', 'early'])
})

test('Value shows a path without rendering its parent', () => {
  const shop = makeShop()
  const Parent = vi.fn(() => <Value of={shop} path="count" />)
  const { container } = render(<Parent />)
  act(() => shop.set('rows[0].qty', 8))
  expect(container.textContent).toBe('10')
  expect(Parent).toHaveBeenCalledTimes(1)
})

test('it takes a computed value and a zustand store', () => {
  const shop = makeShop()
  const theirs = create(() => ({ factor: 2 }))
  const double = computed(() => shop.state.count * 2)
  const { value } = show(() => [useStore(double), useStore(theirs, (state) => state.factor)])
  act(() => shop.set('rows[0].qty', 2))
  act(() => theirs.setState({ factor: 3 }))
  expect(value()).toEqual([8, 3])
})

test('zustand’s useStore takes our store', () => {
  const shop = makeShop()
  const { value } = show(() => useZustand(shop, (state) => state.note))
  act(() => shop.set('note', 'theirs'))
  expect(value()).toBe('theirs')
})

test('StrictMode and a suspended transition leave no tearing, stale view or subscription', async () => {
  const shop = makeShop()
  let resolve, go
  let loading: Promise<void> | undefined = new Promise((done) => (resolve = done))
  const Slow = ({ index }) => {
    const title = useStore(shop, (state) => state.rows[index].title)
    if (index && loading) throw loading
    return `${title}|`
  }
  const Whole = ({ index }) => useStore(shop).rows[index].title
  function App() {
    const [index, setIndex] = useState(0)
    go = () => startTransition(() => setIndex(1))
    return (
      <Suspense fallback="…">
        <Slow index={index} />
        <Whole index={index} />
      </Suspense>
    )
  }
  const { container, unmount } = render(<App />, { wrapper: StrictMode })
  await act(async () => go())
  await act(async () => shop.set('rows[0].title', 'still shown'))
  expect(container.textContent).toBe('still shown|still shown')
  await act(async () => {
    shop.set('rows[1].title', 'next')
    loading = undefined
    resolve()
  })
  expect(container.textContent).toBe('next|next')
  await act(async () => shop.set('rows[1].title', 'live'))
  expect(container.textContent).toBe('live|live')
  unmount()
  expect(coreOf(shop).trie.empty).toBe(true)
})

test('the view is the same object until the store changes', () => {
  const shop = makeShop()
  const views = new Set()
  const Note = () => (views.add(useStore(shop)), useStore(shop).note)
  const { rerender, container } = render(<Note />)
  rerender(<Note />)
  expect(views.size).toBe(1)
  act(() => shop.set('note', 'new'))
  expect([views.size, container.textContent]).toEqual([2, 'new'])
})

test('a handle’s view renders only for what was read of its status', () => {
  const shop = makeShop()
  const steps = undoable(shop)
  const { renders, value } = show(() => useStore(steps).canUndo)
  for (const note of ['a', 'b', 'c']) act(() => shop.set('note', note))
  expect(value()).toBe(true)
  expect(renders).toHaveBeenCalledTimes(2)
})
