/* global expect, test */
/* eslint-disable @typescript-eslint/no-require-imports */
const { fireEvent, render, screen } = require('@testing-library/react')
const { createElement: h } = require('react')
const { createStore } = require('storelens')
const { useStore } = require('storelens/react')
const { record } = require('storelens/testing')

test('record() explains the renders of a click, from the CommonJS build', () => {
  expect(require.resolve('storelens/testing')).toMatch(/dist.cjs/)
  const cart = createStore('cart', {
    state: { count: 0 },
    actions: {
      add() {
        this.count++
      },
    },
  })
  const Label = () => 'Add'
  const Cart = () => h('button', { onClick: () => cart.actions.add() }, h(Label), useStore(cart, 'count'))
  render(h(Cart))

  const recording = record()
  fireEvent.click(screen.getByRole('button'))
  recording.stop()

  expect(screen.getByRole('button').textContent).toBe('Add1')
  expect(recording.changes).toMatchObject([{ store: 'cart', action: 'add', state: { count: 1 } }])
  expect(recording.renders.map(({ component, causes, avoidable }) => [component, causes, avoidable])).toEqual(
    [
      ['Cart', [{ kind: 'store', store: 'cart', action: 'add', paths: ['count'] }], false],
      ['Label', [{ kind: 'parent', component: 'Cart' }], true],
    ],
  )
})
