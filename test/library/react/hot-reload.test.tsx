// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { StrictMode } from 'react'
import { createScope, createStore } from 'storelens'
import { createStoreContext, useStore } from 'storelens/react'
import { expect, test } from 'vitest'

/** What a module does each time that it runs. */
const counter = (name: string, hot: any, step = 1) =>
  createStore(name, {
    hot,
    state: { n: 0 },
    actions: {
      add() {
        this.n += step
      },
    },
  })

test.each([
  ['true', () => true],
  ["webpack's object", () => ({ addDisposeHandler() {} })],
])('with %s, a store goes on from the last one of its name, and ends it', (name, hot) => {
  const old = counter(name, hot())
  old.actions.add()
  const fresh = counter(name, hot(), 10)
  fresh.actions.add()
  expect(fresh.getState().n).toBe(11)
  expect(() => old.actions.add()).toThrow('was disposed')
})

test("a scope's stores do not replace each other", () => {
  const [first, second] = [1, 2].map(() => createScope(() => counter('scoped', true)).value)
  first.actions.add()
  expect([first.getState().n, second.getState().n]).toEqual([1, 0])
})

test("a Provider's store goes on after an edit, and never passes to another user", () => {
  function runModule(step: number) {
    const Counter = createStoreContext((_: { user: string }) => counter('provided', true, step))
    function Button() {
      const store = Counter.useInstance()
      return <button onClick={() => store.actions.add()}>{useStore(store, 'n')}</button>
    }
    return (...users: string[]) => (
      <StrictMode>
        {users.map((user) => (
          <Counter.Provider key={user} user={user}>
            <Button />
          </Counter.Provider>
        ))}
      </StrictMode>
    )
  }
  const { container, rerender } = render(runModule(1)('ada', 'bo'))
  const counts = () => [...container.children].map((button) => button.textContent)
  const click = () => act(() => container.querySelector('button')!.click())
  click()
  rerender(runModule(5)('ada', 'bo'))
  const edited = runModule(10)
  rerender(edited('ada', 'bo'))
  click()
  expect(counts()).toEqual(['11', '0'])
  rerender(edited('cy'))
  expect(counts()).toEqual(['0'])
})
