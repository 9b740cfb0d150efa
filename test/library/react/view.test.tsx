// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import * as React from 'react'
import { createStore, current } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'

const { Suspense, memo, startTransition, useDeferredValue, useEffect, useState } = React

let warned
beforeEach(() => void (warned = vi.spyOn(console, 'warn').mockImplementation(() => {})))
afterEach(() => {
  cleanup()
  vi.restoreAllMocks()
})

const resolved = (value) => Object.assign(Promise.resolve(value), { status: 'fulfilled', value })
const pending = () => new Promise<string>(() => {})
/** React 18 has no `use`. */
const use =
  React.use ??
  ((promise) => {
    if (promise.status !== 'fulfilled') throw promise
    return promise.value
  })

async function showSuspending(read: () => string) {
  const Result = () => read()
  const page = (
    <Suspense fallback="…">
      <Result />
    </Suspense>
  )
  return (await act(async () => render(page))).container
}

test('a view that has suspended shows the promise that replaces the pending one', async () => {
  const store = createStore('search', { state: { result: resolved('first') as Promise<string> } })
  const page = await showSuspending(() => use(useStore(store).result))
  for (const text of ['second', 'third']) {
    await act(async () => store.set('result', pending()))
    await act(async () => store.set('result', pending()))
    expect(page.textContent).toBe('…')
    await act(async () => store.set('result', resolved(text)))
    expect(page.textContent).toBe(text)
  }
})

test('it also does where only the suspended render read that promise', async () => {
  const store = createStore('search', { state: { open: false, result: pending() } })
  const page = await showSuspending(() => {
    const view = useStore(store)
    return view.open ? use(view.result) : 'closed'
  })
  await act(async () => store.set('open', true))
  expect(page.textContent).toBe('…')
  await act(async () => store.set('result', resolved('found')))
  expect(page.textContent).toBe('found')
})

const makeAccount = (name) => createStore(name, { state: { user: { name: 'Ada', email: 'old', age: 1 } } })

test('a handler that is the first to read a changed field of a view’s object is warned', async () => {
  const account = makeAccount('clicked')
  function Button() {
    const { user } = useStore(account)
    return <button onClick={() => [user.age, user.email]}>{user.name}</button>
  }
  render(<Button />)
  act(() => account.set('user.email', 'new'))
  await act(async () => fireEvent.click(screen.getByRole('button')))
  expect(warned.mock.calls).toEqual([[expect.stringMatching(/read "user\.email" of clicked.*store\.get/)]])
})

test('so is a timer that an effect started', async () => {
  const account = makeAccount('timed')
  let fire
  function Name() {
    const { user } = useStore(account)
    useEffect(() => void (fire = () => user.email), [user])
    return user.name
  }
  render(<Name />)
  act(() => account.set('user.email', 'new'))
  await act(async () => void fire())
  expect(warned.mock.calls).toEqual([[expect.stringContaining('"user.email" of timed')]])
})

test('a read from the top of the view is current, and a child’s late render catches up, with no warning', async () => {
  const account = makeAccount('quiet')
  const seen: string[] = []
  const Details = memo(({ user }: any) => {
    const [open, setOpen] = useState(false)
    return <p onClick={() => setOpen(true)}>{open ? user.age : 'more'}</p>
  })
  function Card() {
    const view = useStore(account)
    return (
      <>
        <button onClick={() => seen.push(view.user.email, current(view).user.email)}>{view.user.name}</button>
        <Details user={view.user} />
      </>
    )
  }
  render(<Card />)
  act(() => account.set('user.age', 2))
  await act(async () => fireEvent.click(screen.getByText('more')))
  screen.getByText('2')
  act(() => account.set('user.email', 'new'))
  await act(async () => fireEvent.click(screen.getByRole('button')))
  expect(seen).toEqual(['new', 'new'])
  expect(warned).not.toHaveBeenCalled()
})

test('a write in a transition blocks, and useDeferredValue keeps the old content instead', async () => {
  const store = createStore('tabs', { state: { page: resolved('first') as Promise<string> } })
  const blocking = await showSuspending(() => use(useStore(store, (state) => state.page)))
  const deferred = await showSuspending(() => use(useDeferredValue(useStore(store, (state) => state.page))))
  await act(async () => startTransition(() => store.set('page', pending())))
  expect([blocking.textContent, deferred.textContent]).toEqual(['…', 'first'])
})
