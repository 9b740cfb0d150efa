// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import {
  Activity,
  createElement as h,
  startTransition,
  Suspense,
  use,
  useActionState,
  useOptimistic,
  useState,
} from 'react'
import { proxy, useSnapshot } from 'valtio'
import { expect, test } from 'vitest'
import { causesByName, recordForTest } from './recorded.ts'

test('a component that waits with `use` renders, once it commits, for the prop that made it wait', async () => {
  const User = ({ user }) => use(user)
  const page = (user) => h(Suspense, { fallback: 'wait' }, h(User, { user }))
  let view
  await act(async () => void (view = render(page(Promise.resolve('Ada')))))
  const recording = recordForTest()
  let resolve
  await act(async () => view.rerender(page(new Promise((done) => (resolve = done)))))
  expect(recording.renders).toEqual([])
  await act(async () => resolve('Grace'))
  expect(recording.renders).toEqual([
    { component: 'User', key: null, causes: [{ kind: 'props', names: ['user'] }], avoidable: false },
  ])
})

test('each render of an action, with its optimistic value, is put down to state', async () => {
  let submit, finish
  let renders = 0
  function Likes() {
    renders++
    const [likes, like] = useActionState(async (count) => {
      show(count + 1)
      await new Promise((done) => (finish = done))
      return count + 1
    }, 0)
    const [shown, show] = useOptimistic(likes)
    submit = () => startTransition(like)
    return shown
  }
  const { container } = render(h(Likes))
  const recording = recordForTest()
  await act(async () => submit())
  await act(async () => finish())
  expect(container.textContent).toBe('1')
  expect(renders).toBeGreaterThan(2)
  expect(
    recording.renders.map(({ causes, avoidable }) => [
      [...new Set(causes.map(({ kind }) => kind))],
      avoidable,
    ]),
  ).toEqual([
    [['state'], false],
    [['state'], false],
  ])
})

test('a render inside a hidden Activity is seen, and showing it renders nothing', async () => {
  let setCount
  function Tab() {
    const [count, set] = useState(0)
    setCount = set
    return count
  }
  const tab = h(Tab)
  const recording = recordForTest()
  const { rerender } = render(h(Activity, { mode: 'hidden' }, tab))
  await act(async () => setCount(1))
  rerender(h(Activity, { mode: 'visible' }, tab))
  expect(causesByName(recording)).toEqual([
    ['Tab', { kind: 'mount' }],
    ['Tab', { kind: 'state', hook: 0 }],
  ])
})

test('a valtio snapshot that is passed on unread still makes its component render', async () => {
  const state = proxy({ user: { visits: 0 } })
  let renders = 0
  const Tracker = () => null
  const Page = () => (renders++, h(Tracker, { user: useSnapshot(state).user }))
  recordForTest()
  render(h(Page))
  for (let visit = 0; visit < 3; visit++) await act(async () => void state.user.visits++)
  expect(renders).toBe(4)
})
