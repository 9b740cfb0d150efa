// @vitest-environment jsdom
import { setFlagsFromString } from 'node:v8'
import { act, fireEvent, render, screen } from '@testing-library/react'
import { useState } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { record } from 'storelens/testing'
import { expect, test, vi } from 'vitest'
import { observeRenders } from '../../../bridge/page/capture/observer.ts'
import { causesByName, recordForTest } from './recorded.ts'

function Counter() {
  const [count, setCount] = useState(0)
  return <button onClick={() => setCount(count + 1)}>{count}</button>
}
const click = () => fireEvent.click(screen.getByRole('button'))
const rootOf = (container) =>
  container[Object.keys(container).find((key) => key.startsWith('__reactContainer$'))].stateNode

test('an error in one observer reaches neither the app nor another observer', () => {
  const onRenders = vi.fn(() => {
    throw new Error('broken')
  })
  const broken = observeRenders({ stores: () => [], onRenders })
  const recording = recordForTest()
  render(<Counter />)
  click()
  click()
  broken.stop()
  expect(screen.getByRole('button').textContent).toBe('2')
  expect(onRenders).toHaveBeenCalledTimes(3)
  expect(recording.renders).toHaveLength(3)
})

test('a prop that throws when it is read costs neither the app nor the report anything', () => {
  const revoked = () => {
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    return { a: { b: { c: { d: proxy } } } }
  }
  const Box = () => 'box'
  const recording = recordForTest()
  render(<Box data={revoked()} />).rerender(<Box data={revoked()} />)
  expect(causesByName(recording).at(-1)).toEqual(['Box', { kind: 'props', names: ['data'] }])
})

test('stopping leaves no trace, in whatever order observers stop', () => {
  recordForTest().stop()
  const { container } = render(<Counter />)
  const shapes = (object) =>
    Reflect.ownKeys(object).map((key) => {
      const { value, ...rest } = Object.getOwnPropertyDescriptor(object, key)
      return [key, rest, typeof value === 'function' && value]
    })
  const traces = () => [
    Reflect.ownKeys(globalThis),
    ...[Node.prototype, EventTarget.prototype, container, rootOf(container)].map(shapes),
  ]
  click()
  const before = traces()

  const [first, second] = [record(), record()]
  expect(traces()).not.toEqual(before)
  click()
  first.stop()
  first.stop()
  click()
  second.stop()
  click()
  expect([first.renders.length, second.renders.length]).toEqual([1, 2])
  expect(screen.getByRole('button').textContent).toBe('4')
  expect(traces()).toEqual(before)
})

test('a root keeps its fixed layout in V8, while it is observed and afterwards', () => {
  setFlagsFromString('--allow-natives-syntax')
  const isFast = new Function('object', 'return %HasFastProperties(object)')
  const root = rootOf(render(<Counter />).container)
  for (let turn = 0; turn < 2; turn++) {
    const recording = recordForTest()
    click()
    expect(isFast(root)).toBe(true)
    recording.stop()
    click()
    expect(isFast(root)).toBe(true)
  }
})

test('a second copy of the package shares the accessor', async () => {
  vi.resetModules()
  const copy = await import('storelens/testing')
  expect(copy.record).not.toBe(record)
  const [ours, theirs] = [recordForTest(), copy.record()]
  render(<Counter />)
  ours.stop()
  click()
  theirs.stop()
  expect([ours.renders.length, theirs.renders.length]).toEqual([1, 2])
})

test('a wrapper that somebody put around addEventListener meanwhile stays, and works', () => {
  const recording = record()
  const ours = Node.prototype.addEventListener
  const wrapper = vi.fn(function (...args) {
    return ours.apply(this, args)
  })
  Node.prototype.addEventListener = wrapper
  recording.stop()
  const listener = vi.fn()
  document.body.addEventListener('ping', listener, { once: true })
  document.body.dispatchEvent(new Event('ping'))
  delete Node.prototype.addEventListener
  expect([wrapper.mock.calls.length, listener.mock.calls.length]).toEqual([1, 1])
})

test('asking a selector that remembers its result costs the app no render', async () => {
  const { useRef, useSyncExternalStore } = await import('react')
  const subscribe = () => () => {}
  let renders = 0
  function Slice() {
    renders++
    const [index, setIndex] = useState(0)
    const last = useRef()
    const [shown] = useSyncExternalStore(subscribe, () =>
      last.current?.[0] === index ? last.current : (last.current = [index]),
    )
    return <button onClick={() => setIndex(1)}>{shown}</button>
  }
  recordForTest()
  render(<Slice />)
  click()
  expect(renders).toBe(2)
})

test('comparing a view that is passed as a prop does not widen its subscription', async () => {
  const list = createStore('list', { state: { rows: [{ id: 1, title: 'a', seen: 0 }] } })
  let renders = 0
  const Row = ({ rows }) => rows[0].title
  const List = () => (renders++, (<Row rows={useStore(list).rows} />))
  recordForTest()
  render(<List />)
  await act(async () => list.set('rows[0].title', 'b'))
  await act(async () => list.set('rows[0].extra', 1))
  await act(async () => list.update(({ rows }) => void rows.push({ id: 2 })))
  expect(renders).toBe(2)
})

test('on a React whose fibers have another shape, store causes are still reported', () => {
  const note = createStore('note', { state: { text: '' } })
  const Note = () => useStore(note, 'text')
  const { container } = render(<Note />)
  for (const fiber of [rootOf(container).current, rootOf(container).current.alternate]) {
    Object.defineProperty(fiber, 'flags', { get: () => undefined, set() {} })
  }
  const recording = recordForTest()
  act(() => note.set('text', 'hi'))
  expect(container.textContent).toBe('hi')
  expect(recording.renders.map(({ causes }) => causes)).toEqual([
    [{ kind: 'store', store: 'note', action: 'set', paths: ['text'] }],
  ])
})
