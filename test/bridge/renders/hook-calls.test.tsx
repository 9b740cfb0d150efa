// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { createContext, memo, useContext, useState } from 'react'
import { expect, test } from 'vitest'
import { recordForTest } from './recorded.ts'

const Theme = createContext('light')
const useTheme = () => useContext(Theme)
let set
function useChoice(first) {
  const [choice, setChoice] = useState(first)
  set = setChoice
  return choice
}

async function rendersAfter(element, value) {
  render(element)
  const recording = recordForTest()
  act(() => set(value))
  return (await recording.report()).interactions.flatMap(({ renders }) => renders)
}

test('the first wake has its component’s own call, and no component runs for that', async () => {
  let calls = 0
  const Label = memo(function Label() {
    calls++
    return useTheme()
  })
  function App() {
    calls++
    const theme = useChoice('light')
    return (
      <Theme.Provider value={theme}>
        <Label />
      </Theme.Provider>
    )
  }
  const [app, label] = await rendersAfter(<App />, 'dark')
  expect(calls).toBe(4)
  expect(app.causes).toMatchObject([
    { state: 'choice', via: { hook: 'useChoice', at: { line: app.source.line + 2 } } },
  ])
  expect(label.causes).toMatchObject([
    { name: 'Theme', via: { hook: 'useTheme', at: { line: app.source.line - 2 } } },
  ])
})

test('nothing of ours stays on a context or a root when the recording stops', async () => {
  const App = () => <Theme.Provider value={useChoice('light')} />
  const { container } = render(<App />)
  const recording = recordForTest()
  act(() => set('dark'))
  recording.stop()
  const root = container[Object.keys(container).find((key) => key.startsWith('__reactContainer'))].stateNode
  const getters = [Theme, root].flatMap((object) => Object.entries(Object.getOwnPropertyDescriptors(object)))
  expect(getters.filter(([, { get }]) => get)).toEqual([])
})

test.each([
  ['a text', (n) => <b>{n}</b>, true],
  ['an attribute', (n) => <b title={n} />, true],
  ['a style', (n) => <b style={{ top: n }} />, true],
  ['a new element', (n) => <b>{n > 0 && <i />}</b>, true],
  ['a lost element', (n) => <b>{n === 0 && <i />}</b>, true],
  ['the order', (n) => (n ? ['a', 'b'] : ['b', 'a']).map((key) => <br key={key} />), true],
  ['an equal style', () => <b style={{ top: 0 }} />, false],
  ['a handler', (n) => <b onClick={() => n} />, false],
  ['a ref', () => <b ref={{ current: null }} />, false],
])('whether %s changes the page', async (_, draw, changed) => {
  const Inner = ({ n }) => draw(n)
  const App = () => <Inner n={useChoice(0)} />
  expect((await rendersAfter(<App />, 1)).map((one) => one.changed)).toEqual([changed, changed])
})
