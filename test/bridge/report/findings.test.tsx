// @vitest-environment jsdom
import { transformSync } from '@babel/core'
import { act, render } from '@testing-library/react'
import * as React from 'react'
import { c } from 'react/compiler-runtime'
import { renderToString } from 'react-dom/server'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { transformWithOxc } from 'vite'
import { describe, expect, test } from 'vitest'
import { recordForTest } from '../renders/recorded.ts'

const {
  createContext,
  memo,
  useCallback,
  useContext,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} = React

let tick
function useTicks() {
  const [ticks, setTicks] = useState(0)
  tick = () => setTicks(ticks + 1)
  return ticks
}

async function findingsOf(App, times = 2, step = () => tick()) {
  const recording = recordForTest()
  render(<App />)
  for (let done = 0; done < times; done++) await act(async () => step(done))
  return (await recording.report()).findings
}
const brief = (findings) =>
  findings.map(({ fault, components, renders }) => [fault, `${components}`, renders])
const many = (length, draw) => Array.from({ length }, (_, index) => draw(index))

const Leaf = () => <i />
const Card = memo(function Card() {
  return <Leaf />
})

describe('one finding for each root cause', () => {
  test('a value is followed up through props and a context to its maker', async () => {
    const Look = createContext(null)
    const Item = memo(function Item() {
      return <Card style={useContext(Look)} />
    })
    const Looks = ({ look }) => (
      <Look.Provider value={look}>
        {many(3, (key) => (
          <Item key={key} />
        ))}
      </Look.Provider>
    )
    const App = () => <Looks ticks={useTicks()} look={{ top: 0 }} />
    const findings = await findingsOf(App)
    expect(brief(findings)).toEqual([['equal-prop', 'Item,Card,Leaf', 18]])
    expect(findings[0]).toMatchObject({
      certain: true,
      advice: expect.stringMatching(/^`App` .*`look`.*useMemo/),
    })
  })

  test('the maker of an element that came as children is the component that wrote it', async () => {
    const Layout = ({ children }) => <main>{children}</main>
    const App = () => (
      <Layout>
        {useTicks()}
        <Card onPick={() => {}} />
      </Layout>
    )
    expect(await findingsOf(App)).toMatchObject([
      {
        fault: 'new-function',
        renders: 4,
        certain: false,
        advice: expect.stringMatching(/^`App`.*useCallback/),
      },
    ])
  })

  test('two props of one element are one finding, since neither cure is enough', async () => {
    const App = () => (useTicks(), (<Card style={{}} onPick={() => {}} />))
    expect(await findingsOf(App)).toMatchObject([
      { renders: 4, advice: expect.stringMatching(/`style` and `onPick`/) },
    ])
  })

  test('a memo with an unstable dependency is put down to that dependency', async () => {
    const List = ({ filter }) => <Card query={useMemo(() => ({ filter }), [filter])} />
    const App = () => <List ticks={useTicks()} filter={{ done: true }} />
    expect(await findingsOf(App)).toMatchObject([{ advice: expect.stringMatching(/^`App`.*`filter`/) }])
  })

  test.each([
    ['a new function', ({ onPick }) => ({ onPick }), 'onPick'],
    ['a new part of a prop', ({ look }) => ({ font: look.font }), 'look'],
  ])('a value that holds %s is not promised to stay by useMemo alone', async (_, make, held) => {
    const List = ({ ticks, ...props }) => [ticks, <Card key="card" options={make(props)} />]
    const App = () => <List ticks={useTicks()} onPick={() => {}} look={{ font: { size: 1 } }} />
    expect(await findingsOf(App)).toMatchObject([
      { certain: false, advice: expect.stringContaining(`stop \`List\` getting a new \`${held}\``) },
    ])
  })

  test('a value that holds only the lasting part of a new prop needs nothing but useMemo', async () => {
    const font = { size: 1 }
    const List = ({ ticks, look }) => [ticks, <Card key="card" options={{ font: look.font }} />]
    const App = () => <List ticks={useTicks()} look={{ font }} />
    expect(await findingsOf(App)).toMatchObject([
      { certain: true, advice: expect.not.stringContaining('`look`') },
    ])
  })

  test('a class is not told to keep the state object that each setState makes', async () => {
    class App extends React.Component {
      state = { zoom: 1 }
      componentDidUpdate() {}
      render() {
        tick = () => this.setState({ zoom: 1 })
        return <Card appState={this.state} />
      }
    }
    expect(await findingsOf(App)).toEqual([])
  })

  test('a prop that an effect copies into a state is the fault of that prop', async () => {
    let setOptions
    const Canvas = memo(function Canvas() {
      setOptions = useState({ snap: false })[1]
      return <Leaf />
    })
    const Updater = ({ options }) => (useEffect(() => setOptions(options), [options]), null)
    const Flow = ({ settings }) => [<Canvas key="canvas" />, <Updater key="updater" options={settings} />]
    const App = () => <Flow ticks={useTicks()} settings={{ snap: true }} />
    expect(await findingsOf(App)).toMatchObject([
      { fault: 'equal-prop', renders: 4, advice: expect.stringMatching(/^`App`.*`settings`/) },
    ])
  })

  test('so it is when the reader of that state has to render, and passes the copy on', async () => {
    let setFlow
    const Canvas = memo(function Canvas() {
      const [flow, set] = useState({})
      setFlow = set
      return [flow.ticks, <Card key="card" options={flow.options} />]
    })
    const Updater = ({ ticks, options }) => (
      useEffect(() => setFlow({ ticks, options }), [ticks, options]),
      null
    )
    const App = () => [
      <Canvas key="canvas" />,
      <Updater key="updater" ticks={useTicks()} options={{ snap: true }} />,
    ]
    expect(await findingsOf(App)).toMatchObject([
      { fault: 'equal-prop', renders: 4, advice: expect.stringMatching(/^`App`.*`options`/) },
    ])
  })

  test('unchanged rows that a state has copied are not told to use useMemo', async () => {
    let reload
    function App() {
      const [rows, setRows] = useState([{ n: 0 }, { n: 0 }])
      reload = () => setRows([{ n: rows[0].n + 1 }, { n: 0 }])
      return rows.map((row, key) => <Card key={key} row={row} />)
    }
    const findings = await findingsOf(App, 2, () => reload())
    expect(brief(findings)).toEqual([['equal-copy', 'Card,Leaf', 4]])
    expect(findings[0].advice).not.toMatch(/useMemo/)
  })

  test('a render that two effects add together is not promised to either alone', async () => {
    function Inner({ ticks }) {
      const [double, setDouble] = useState(0)
      useEffect(() => setDouble(ticks * 2), [ticks])
      return double
    }
    function App() {
      const ticks = useTicks()
      const [triple, setTriple] = useState(0)
      useEffect(() => setTriple(ticks * 3), [ticks])
      return [triple, <Inner key="inner" ticks={ticks} />]
    }
    const findings = await findingsOf(App)
    expect(brief(findings).sort()).toEqual([
      ['derived-state', 'App', 2],
      ['derived-state', 'Inner', 2],
    ])
    expect(findings.find(({ components }) => components[0] === 'Inner').advice).toMatch(/`App`.* mended too/)
  })

  test('a render that needs two cures is not counted for the one that would not spare it', async () => {
    const Theme = createContext(null)
    const Pure = memo(function Pure() {
      return useContext(Theme).colour
    })
    const Follower = () => useContext(Theme).colour
    const App = () => (
      useTicks(),
      (
        <Theme.Provider value={{ colour: 'teal' }}>
          <Pure />
          <Follower />
        </Theme.Provider>
      )
    )
    expect(brief(await findingsOf(App))).toEqual([['context', 'Pure', 2]])
  })
})

test('a store that StrictMode has emptied and filled again is no finding, but a later equal copy is', async () => {
  const canvas = createStore('canvas', { state: { size: { width: 1 } } })
  const Reader = memo(function Reader() {
    return useStore(canvas, (state) => [state.size])[0]?.width
  })
  const fill = () => canvas.set('size', { width: 1 })
  function Filler() {
    useEffect(() => {
      if (!canvas.getState().size) fill()
      return () => canvas.set('size', null)
    }, [])
    return null
  }
  const recording = recordForTest()
  const app = (filled) => (
    <React.StrictMode>
      <Reader />
      {filled && <Filler />}
    </React.StrictMode>
  )
  render(app(false)).rerender(app(true))
  expect(recording.renders.filter(({ component }) => component === 'Reader')).toHaveLength(2)
  expect((await recording.report()).findings).toEqual([])
  await act(async () => fill())
  expect((await recording.report()).findings).toMatchObject([{ fault: 'equal-write', renders: 1 }])
})

test('a selector that gives what the store holds is not at fault for a write that ends in an equal copy', async () => {
  const tags = createStore('tags', {
    state: { items: ['a'] },
    actions: {
      remove() {
        this.items = []
      },
      add() {
        this.items = ['a']
      },
    },
  })
  const Tags = () => useStore(tags, 'items')
  const findings = await findingsOf(Tags, 2, () => (tags.actions.remove(), tags.actions.add()))
  expect(brief(findings)).toEqual([['equal-write', 'Tags', 2]])
})

describe('no finding', () => {
  test('for a few children that follow their parent, however often', async () => {
    const App = () => (useTicks(), many(19, (key) => <Leaf key={key} onClick={() => {}} />))
    expect(await findingsOf(App, 5)).toEqual([])
  })

  test('for a callback whose dependency has really changed', async () => {
    function App() {
      const ticks = useTicks()
      return <Card onPick={useCallback(() => ticks, [ticks])} />
    }
    expect(await findingsOf(App)).toEqual([])
  })

  test('for a cure that a later render shows to be wrong', async () => {
    let clock = 0
    const Time = () => clock
    const Panel = () => [
      <Time key="time" />,
      many(10, (key) => <Leaf key={key} />),
      many(10, (key) => <Leaf key={key} />),
    ]
    const App = () => (useTicks(), (<Panel />))
    const findings = await findingsOf(App, 2, (done) => ((clock += done), tick()))
    expect(findings.flatMap(({ components }) => components)).not.toContain('Panel')
  })
})

describe('state that an effect sets', () => {
  test('only the renders that the setter added are counted', async () => {
    const Total = memo(function Total({ total }) {
      return total
    })
    const Label = () => 'Total'
    function App() {
      const ticks = useTicks()
      const [total, setTotal] = useState(0)
      useEffect(() => setTotal(ticks * 2), [ticks])
      return [<Label key="label" />, <Total key="total" total={total} />]
    }
    const findings = await findingsOf(App, 3)
    expect(brief(findings)).toEqual([['derived-state', 'App,Label', 6]])
    expect(findings[0].advice).toMatch(/^`App` .* in an effect/)
  })

  const load = () => {}
  test.each([
    ['a mount flag', (_, set) => useEffect(() => set(true), [])],
    [
      'a loading flag',
      (ticks, set) => useEffect(() => void (ticks % 2 ? set('loading') : set('idle'), load()), [ticks]),
    ],
    ['a measurement', (ticks, set, ref) => useEffect(() => set(ref.current.textContent), [ticks])],
    [
      'a layout measurement in a function',
      (ticks, set, ref) => useLayoutEffect(() => set(measure(ref)), [ticks]),
    ],
    ['a subscription', (ticks, set) => useEffect(() => (set(ticks), load), [ticks])],
    ['a fetch', (ticks, set) => useEffect(() => void Promise.resolve(ticks).then(set), [ticks])],
    ['a count of changes', (ticks, set) => useEffect(() => set((count) => count + 1), [ticks])],
  ])('%s is not that fault', async (_name, useSetter) => {
    const shown = new Set()
    function App() {
      const [ticks, [state, set], ref] = [useTicks(), useState(null), useRef(null)]
      useSetter(ticks, set, ref)
      shown.add(state)
      return <p ref={ref}>{ticks}</p>
    }
    expect(await findingsOf(App)).toEqual([])
    expect(shown.size).toBeGreaterThan(1)
  })
  const measure = (ref) => ref.current.textContent

  test('nor is a draft that starts as a copy and is then edited', async () => {
    let edit
    function App() {
      const ticks = useTicks()
      const [draft, setDraft] = useState(0)
      useEffect(() => setDraft(ticks), [ticks])
      edit = () => setDraft(draft + 10)
      return draft
    }
    expect(await findingsOf(App, 3, (done) => (done === 1 ? edit() : tick()))).toEqual([])
  })
})

describe('mounting again', () => {
  test('every row of a component that is defined inside another counts, with what is in it', async () => {
    function App() {
      useTicks()
      const Inner = () => <Leaf />
      return many(30, (key) => <Inner key={key} />)
    }
    expect(brief(await findingsOf(App, 1))).toEqual([['remount', 'Inner,Leaf', 60]])
  })

  test('a random key on an element around the component', async () => {
    const App = () => (
      useTicks(),
      (
        <ul>
          {many(3, () => (
            <li key={Math.random()}>
              <Leaf />
            </li>
          ))}
        </ul>
      )
    )
    expect(brief(await findingsOf(App, 1))).toEqual([['changing-key', 'Leaf', 3]])
  })

  test.each([
    [2, []],
    [3, [['changing-key', 'Leaf', 3]]],
  ])(
    'a key that is made from state is taken for a reset, until it keeps changing (%i times)',
    async (times, expected) => {
      const App = () => <Leaf key={`form-${useTicks()}`} />
      expect(brief(await findingsOf(App, times))).toEqual(expected)
    },
  )

  test('a key that comes with other content is no fault', async () => {
    let page = 0
    const Page = () => page
    const App = () => (useTicks(), (<Page key={Math.random()} />))
    expect(await findingsOf(App, 3, () => (page++, tick()))).toEqual([])
  })
})

test('nothing that React Compiler compiled is told to add memo or useMemo', async () => {
  const source = `
    function Row({ id }) { return <li>{id}</li> }
    function App() {
      const ticks = useTicks()
      const ids = Array.from({ length: 25 }, (_, id) => id).filter((id) => id >= -ticks)
      return <ul>{ids.map((id) => <Row key={id} id={id} />)}{ids.map((id) => <Card key={'c' + id} style={{ id }} />)}</ul>
    }`
  const options = {
    filename: 'app.jsx',
    plugins: ['babel-plugin-react-compiler'],
    parserOpts: { plugins: ['jsx'] },
  }
  const compiled = transformSync(source, options).code.replace(/^import .*/, '')
  const { code } = await transformWithOxc(compiled, 'app.jsx', { jsx: { runtime: 'classic' } })
  const App = new Function('React', '_c', 'useTicks', 'Card', `${code}; return App`)(React, c, useTicks, Card)
  const recording = recordForTest()
  render(<App />)
  act(() => tick())
  const { findings } = await recording.report()
  expect(findings.map(({ fault }) => fault).sort()).toEqual(['equal-prop', 'parent'])
  const ofCompiled = recording.renders.filter(({ component }) => component !== 'Leaf')
  for (const { advice = '' } of [...findings, ...ofCompiled])
    expect(advice).not.toMatch(/in memo|useMemo|useCallback/)
})

test('two components of one name are told apart', async () => {
  const { Table: Inner } = { Table: () => many(20, (key) => <Leaf key={key} />) }
  const Table = () => many(1 + Math.min(useTicks(), 0), (key) => <Inner key={key} />)
  const [{ advice }] = await findingsOf(Table)
  expect(new Set(advice.match(/`Table` \(`findings\.test\.tsx:\d+`\)/g)).size).toBe(2)
})

test('a hook with no argument is not said to have a selector', async () => {
  const listeners = new Set<() => void>()
  let location = { path: '/' }
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener))
  const useLocation = () => React.useSyncExternalStore(subscribe, () => location)
  const App = () => <b>{useLocation().path}</b>
  const copy = () => ((location = { ...location }), listeners.forEach((listener) => listener()))
  const findings = await findingsOf(App, 2, copy)
  expect(findings).toMatchObject([
    { fault: 'fresh-selection', advice: expect.stringMatching(/`useLocation\(\)`/) },
  ])
  expect(findings[0].advice).not.toMatch(/selector/)
})

test('an effect after a memoised array and a bare store hook is not overlooked', async () => {
  const subscribe = () => () => {}
  let outside = 0
  function Drawn() {
    useMemo(() => [], [])
    React.useSyncExternalStore(subscribe, () => 0)
    useEffect(() => {}, [outside])
    return null
  }
  const recording = recordForTest()
  const App = () => (useTicks(), (<Drawn />))
  render(<App />)
  act(() => (outside++, tick()))
  expect(recording.renders.at(-1)).toEqual({
    component: 'Drawn',
    key: null,
    causes: [{ kind: 'parent', component: 'App' }],
    avoidable: false,
  })
})

test('a store that hydrates inside an Activity has no fresh selection', async () => {
  const [server, client] = [{ signedIn: false }, { signedIn: false }]
  const subscribe = () => () => {}
  const Account = () =>
    `${
      React.useSyncExternalStore(
        subscribe,
        () => client,
        () => server,
      ).signedIn
    }`
  const app = (
    <React.Activity>
      <Account />
    </React.Activity>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(app)
  const recording = recordForTest()
  await act(async () => void render(app, { container, hydrate: true }))
  expect(recording.renders.map(({ component }) => component)).toEqual(['Account', 'Account'])
  expect((await recording.report()).findings).toEqual([])
})
