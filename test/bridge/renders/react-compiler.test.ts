// @vitest-environment jsdom
import { transformSync } from '@babel/core'
import { act, fireEvent, render, screen } from '@testing-library/react'
import * as React from 'react'
import { c } from 'react/compiler-runtime'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { transformWithOxc } from 'vite'
import { expect, test } from 'vitest'
import { causesByName, recordForTest } from './recorded.ts'

const SOURCE = `
  function Row({ index, style }) {
    count('Row')
    const qty = useStore(cart, (state) => state.items[index].qty)
    return <li style={style}>{qty}</li>
  }
  function Title({ text }) {
    count('Title')
    return <h1>{text}</h1>
  }
  function App() {
    count('App')
    const [clicks, setClicks] = React.useState(0)
    return (
      <main onClick={() => setClicks(clicks + 1)}>
        <Title text={'clicks ' + clicks} />
        <Row index={0} style={{ margin: 0 }} />
        <Row index={1} style={{ margin: 0 }} />
      </main>
    )
  }`

async function build(compiled, scope) {
  const plugins = compiled ? ['babel-plugin-react-compiler'] : []
  const { code } = transformSync(SOURCE, { filename: 'app.jsx', plugins, parserOpts: { plugins: ['jsx'] } })
  expect(code.includes('react/compiler-runtime')).toBe(compiled)
  const plain = await transformWithOxc(code.replace(/^import .*/, ''), 'app.jsx', {
    jsx: { runtime: 'classic' },
  })
  return new Function(...Object.keys(scope), `${plain.code}; return App`)(...Object.values(scope))
}

test.each([true, false])('the reported renders are the real ones (React Compiler: %s)', async (compiled) => {
  const cart = createStore('cart', {
    state: { items: [{ qty: 1 }, { qty: 2 }] },
    actions: {
      more(index) {
        this.items[index].qty++
      },
    },
  })
  const counted = []
  const App = await build(compiled, { React, _c: c, useStore, cart, count: (name) => counted.push(name) })
  const recording = recordForTest()
  render(React.createElement(App))
  fireEvent.click(screen.getByRole('main'))
  act(() => cart.actions.more(1))

  expect(recording.renders.map(({ component }) => component)).toEqual(counted)
  const dragged = ['Row', { kind: 'props', names: ['style'] }]
  expect(causesByName(recording).slice(4)).toEqual([
    ['App', { kind: 'state', hook: 0 }],
    ['Title', { kind: 'props', names: ['text'] }],
    ...(compiled ? [] : [dragged, dragged]),
    ['Row', { kind: 'store', store: 'cart', action: 'more', paths: ['items[1].qty'] }],
  ])
})
