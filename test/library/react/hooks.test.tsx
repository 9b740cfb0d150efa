// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { Component, StrictMode, Suspense, createRef, useEffect, useLayoutEffect } from 'react'
import { computed, createStore, effect, getStore } from 'storelens'
import {
  connect,
  createStoreContext,
  useField,
  useInput,
  useSetup,
  useStore,
  useWatch,
} from 'storelens/react'
import { afterEach, describe, expect, test, vi } from 'vitest'

afterEach(cleanup)

const makeForm = () =>
  createStore('form', {
    state: { name: '', age: 30, agreed: false, sizes: [1], extra: {} as { tags?: string[] } },
  })

test('useField sets by value, by a recipe that returns and by one that writes, from its fallback', () => {
  const form = makeForm()
  let age, tags
  const Fields = () => {
    age = useField(form, 'age')
    tags = useField(form, 'extra.tags', ['none'])
    return null
  }
  render(<Fields />)
  const setters = [age[1], tags[1]]
  expect(tags[0]).toEqual(['none'])
  act(() => age[1](1))
  act(() => age[1]((years) => years + 1))
  act(() => tags[1]((list) => list.push('new')))
  expect([age[0], tags[0]]).toEqual([2, ['none', 'new']])
  expect([age[1], tags[1]]).toEqual(setters)
})

test('useInput binds text, checkboxes and selects, and numbers stay numbers', () => {
  const form = makeForm()
  const Fields = () => (
    <>
      <textarea aria-label="name" {...useInput(form, 'name')} />
      <input aria-label="age" {...useInput(form, 'age')} />
      <input aria-label="agreed" type="checkbox" {...useInput(form, 'agreed')} />
      <select aria-label="sizes" multiple {...useInput(form, 'sizes')}>
        <option>1</option>
        <option>2</option>
      </select>
    </>
  )
  render(<Fields />)
  const age = screen.getByLabelText<HTMLInputElement>('age')
  const type = (value) => (fireEvent.change(age, { target: { value } }), [age.value, form.getState().age])
  expect(['', '-', '-1.', '-1.50'].map(type)).toEqual([
    ['', 30],
    ['-', 30],
    ['-1.', -1],
    ['-1.50', -1.5],
  ])
  act(() => form.set('age', 7))
  expect(age.value).toBe('7')

  fireEvent.change(screen.getByLabelText('name'), { target: { value: '12' } })
  fireEvent.click(screen.getByLabelText('agreed'))
  screen.getByText<HTMLOptionElement>('2').selected = true
  fireEvent.change(screen.getByLabelText('sizes'))
  expect(form.getState()).toMatchObject({ name: '12', agreed: true, sizes: [1, 2] })
})

test('useWatch calls the newest listener without a render, until unmount', () => {
  const form = makeForm()
  const heard: string[] = []
  const Child = () => (useEffect(() => form.set('age', 31), []), null)
  const Watcher = vi.fn(({ label }) => {
    useWatch(form, 'age', (age, previous) => heard.push(`${label} ${previous}→${age}`))
    return <Child />
  })
  const { rerender, unmount } = render(<Watcher label="a" />, { wrapper: StrictMode })
  rerender(<Watcher label="b" />)
  Watcher.mockClear()
  act(() => form.set('age', 32))
  unmount()
  form.set('age', 33)
  expect(heard).toEqual(['a 30→31', 'b 31→32'])
  expect(Watcher).not.toHaveBeenCalled()
})

describe('useSetup', () => {
  function makeCounter() {
    const alive = new Set<object>()
    const log: string[] = []
    const setup = vi.fn((props: { step: number; label?: string }) => {
      const store = createStore('counter', { state: { n: 1 } })
      effect(() => {
        alive.add(store)
        return () => alive.delete(store)
      })
      effect(() => log.push(`step ${props.step}`))
      return { store, next: computed(() => store.state.n + props.step) }
    })
    function Counter(props: { step: number; label?: string }) {
      const { store, next } = useSetup(setup, props)
      return <button onClick={() => store.set('n', next.getState())}>{useStore(next)}</button>
    }
    return { Counter, setup, alive, log }
  }

  test('runs once, follows each prop that is read, and ends at unmount', () => {
    const { Counter, setup, alive, log } = makeCounter()
    const { rerender, unmount, container } = render(<Counter step={1} />)
    rerender(<Counter step={1} label="unread" />)
    rerender(<Counter step={5} />)
    expect(container.textContent).toBe('6')
    expect(log).toEqual(['step 1', 'step 5'])
    expect(setup).toHaveBeenCalledTimes(1)
    unmount()
    expect(alive.size).toBe(0)
    expect(getStore('counter')).toBeUndefined()
  })

  test('leaves one live setup under StrictMode, and none after unmount', async () => {
    const { Counter, alive } = makeCounter()
    const { unmount, container } = render(<Counter step={1} />, { wrapper: StrictMode })
    expect(alive.size).toBe(1)
    await act(async () => {})
    fireEvent.click(screen.getByRole('button'))
    expect(container.textContent).toBe('3')
    unmount()
    expect(alive.size).toBe(0)
  })

  test('ends the setups of renders that Suspense threw away, and of a hidden component that unmounts', async () => {
    const { Counter, alive } = makeCounter()
    const never = new Promise(() => {})
    const Slow = ({ waits }) => {
      if (waits) throw never
      return null
    }
    const app = (waits) => (
      <Suspense>
        <Counter step={1} />
        <Slow waits={waits} />
      </Suspense>
    )
    const { rerender, unmount } = render(app(true))
    await act(async () => rerender(app(false)))
    expect(alive.size).toBe(1)
    await act(async () => rerender(app(true)))
    expect(alive.size).toBe(1)
    await act(async () => unmount())
    expect(alive.size).toBe(0)
  })
})

test('connect gives a class its props from stores and own props, and passes on a ref', () => {
  const form = makeForm()
  let renders = 0
  class Age extends Component<{ age: number; plus: number }> {
    render() {
      renders++
      return this.props.age
    }
  }
  const Connected = connect((own: { plus: number }) => ({ age: form.state.age + own.plus }))(Age)
  const ref = createRef<Age>()
  const { container, rerender } = render(<Connected plus={1} ref={ref} />)
  act(() => form.set('name', 'unread'))
  act(() => form.set('age', 40))
  rerender(<Connected plus={2} ref={ref} />)
  expect([container.textContent, renders]).toEqual(['42', 3])
  expect(ref.current).toBeInstanceOf(Age)
})

test('createStoreContext gives each subtree a store that getStore never finds', () => {
  const Session = createStoreContext(({ user }: { user: string }) =>
    createStore('session', { state: { user } }),
  )
  const User = () => useStore(Session.useInstance(), 'user')
  const { container } = render(
    ['a', 'b'].map((user) => (
      <Session.Provider key={user} user={user}>
        <User />
      </Session.Provider>
    )),
  )
  expect(container.textContent).toBe('ab')
  expect(getStore('session')).toBeUndefined()
})

test('a useField recipe’s result counts for a primitive, and not where it only reports on an edit', () => {
  const other = makeForm()
  const store = createStore('s', { state: { tags: new Set([1]), n: 1 as number | undefined } })
  let setTags, setN
  const Fields = () => ((setTags = useField(store, 'tags')[1]), (setN = useField(store, 'n')[1]), null)
  render(<Fields />)
  act(() => setTags((tags) => tags.delete(2)))
  act(() => setN((n) => (other.set('age', 1), n + 1)))
  expect(store.getState()).toEqual({ tags: new Set([1]), n: 2 })
  act(() => setN(() => undefined))
  expect(store.getState().n).toBeUndefined()
})

test('useWatch hears a child’s layout effect, and is silent when its row is deleted', async () => {
  const reported = vi.spyOn(console, 'error')
  const store = createStore('s', { state: { rows: { a: { n: 1 } } as Record<string, { n: number }> } })
  const heard = vi.fn()
  const Child = () => (useLayoutEffect(() => store.set('rows.a.n', 2), []), null)
  const Row = ({ id }) => (useWatch(store, (state) => state.rows[id].n, heard), (<Child />))
  const List = () => useStore(store, ({ rows }) => Object.keys(rows)).map((id) => <Row key={id} id={id} />)
  render(<List />)
  act(() => store.set('rows', {}))
  await new Promise((later) => setTimeout(later))
  expect(heard.mock.calls).toEqual([[2, 1]])
  expect(reported).not.toHaveBeenCalled()
})

test('a setup may write to a shared store, and a child’s clean-up to the setup’s own', () => {
  const reported = vi.spyOn(console, 'error')
  const form = makeForm()
  const Tabs = createStoreContext(() => (form.set('age', 1), createStore('tabs', { state: { open: 0 } })))
  function Tab() {
    const tabs = Tabs.useInstance()
    useEffect(() => () => tabs.set('open', -1), [tabs])
    return null
  }
  const Age = () => useStore(form, 'age')
  const { container } = render(<Age />)
  const { unmount } = render(
    <Tabs.Provider>
      <Tab />
    </Tabs.Provider>,
  )
  expect(container.textContent).toBe('1')
  unmount()
  expect(reported).not.toHaveBeenCalled()
})
