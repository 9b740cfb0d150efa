// @vitest-environment jsdom
import { flexRender, getCoreRowModel, getSortedRowModel, useReactTable } from '@tanstack/react-table'
import { act, fireEvent, render, screen } from '@testing-library/react'
import {
  Component,
  createContext,
  createRef,
  memo,
  useContext,
  useEffect,
  useReducer,
  useState,
  version,
} from 'react'
import { describe, expect, test } from 'vitest'
import { recordForTest } from './recorded.ts'

const advised = ({ renders }) => renders.filter(({ avoidable, advice }) => avoidable || advice)

/** Renders a parent again after `change`. */
function renderAgain(draw, change) {
  const Parent = () => draw()
  const view = render(<Parent />)
  const recording = recordForTest()
  change()
  view.rerender(<Parent />)
  recording.renders.shift()
  return Object.assign(recording, {
    text: view.container.textContent,
    again: () => view.rerender(<Parent />),
  })
}

// Node gives the table's package React 19, whichever version is under test.
describe.skipIf(version.startsWith('18'))('TanStack Table', () => {
  const data = ['Bo', 'Al', 'Cy'].map((name) => ({ name }))
  const columns = [{ accessorKey: 'name', header: 'Name' }]
  const Header = ({ header }) => (
    <th onClick={header.column.getToggleSortingHandler()}>
      {flexRender(header.column.columnDef.header, header.getContext())} {header.column.getIsSorted()}
    </th>
  )
  const Names = ({ table }) => <td>{table.getRowModel().rows.map((row) => row.getValue('name'))}</td>
  const Line = ({ table }) => (
    <tr>
      <Header header={table.getFlatHeaders()[0]} />
      <Names table={table} />
    </tr>
  )
  function People() {
    const [, tick] = useReducer((ticks) => ticks + 1, 0)
    const table = useReactTable({
      data,
      columns,
      getCoreRowModel: getCoreRowModel(),
      getSortedRowModel: getSortedRowModel(),
      autoResetAll: false,
    })
    return (
      <table onDoubleClick={tick}>
        <tbody>
          <Line table={table} />
        </tbody>
      </table>
    )
  }

  test('no render that shows the new order gets a cure', () => {
    render(<People />)
    const recording = recordForTest()
    fireEvent.click(screen.getByRole('columnheader'))
    expect(screen.getByRole('cell').textContent).toBe('AlBoCy')
    expect(recording.renders.map(({ component }) => component)).toEqual(['People', 'Line', 'Header', 'Names'])
    expect(advised(recording)).toEqual([])
  })

  test('before anything has been sorted, no cure is given, and the doubt names the table', () => {
    render(<People />)
    const recording = recordForTest()
    fireEvent.doubleClick(screen.getByRole('table'))
    expect(recording.renders[1]).toMatchObject({
      component: 'Line',
      avoidable: false,
      advice: expect.stringMatching(/^(?!.*memo).*likely.*No cure .* changes inside `table`/),
    })
  })
})

describe('a render whose output differs gets no cure', () => {
  let outside
  const Shows = ({ value }) => value
  const Theme = createContext(0)
  const Themed = memo(function Themed() {
    return useContext(Theme)
  })
  const Chart = ({ value }) => (useEffect(() => {}, [value]), null)

  test.each([
    ['its only text', () => <b>{outside}</b>],
    ['one of its texts', () => <b>at {outside}</b>],
    ['an attribute', () => <input title={outside} />],
    ['a style', () => <i style={{ top: outside }} />],
    ['a lost attribute', () => <i {...(outside ? {} : { title: 'a' })} />],
    ['a lost text', () => <i>{outside ? null : 'a'}</i>],
    ['a handler', () => <i onClick={outside ? () => 'on' : () => 'off'} />],
    ['a new element', () => <p>{outside > 0 && <br />}</p>],
    ['a lost element', () => <p>{outside === 0 && <br />}</p>],
    ['the order', () => (outside ? ['a', 'b'] : ['b', 'a']).map((key) => <br key={key} />)],
    ['a prop that it passes down', () => <Shows value={outside} />],
    ['a prop that only an effect uses', () => <Chart value={outside} />],
    [
      'a context that it provides',
      () => (
        <Theme.Provider value={outside}>
          <Themed />
        </Theme.Provider>
      ),
    ],
    ['a dependency of its effect', () => (useEffect(() => {}, [outside]), null)],
  ])('%s', (_name, useDraw) => {
    outside = 0
    const Child = () => useDraw()
    const Between = () => <Child />
    const recording = renderAgain(
      () => <Between />,
      () => outside++,
    )
    expect(recording.renders.map(({ component }) => component).slice(0, 2)).toEqual(['Between', 'Child'])
    expect(advised(recording)).toEqual([])
  })

  test('nor do the other instances of its component, nor its later renders, but its sibling does', () => {
    const cells = [0, 0]
    const Cell = ({ at }) => cells[at]
    const Still = () => 'still'
    const draw = () => [<Cell key="a" at={0} />, <Cell key="b" at={1} />, <Still key="c" />]
    const recording = renderAgain(draw, () => cells[1]++)
    recording.again()
    expect(advised(recording).map(({ component }) => component)).toEqual(['Still', 'Still'])
  })

  test('nor does any consumer of a rebuilt context, once one has read something new through it', () => {
    const form = { errors: 0 }
    const Form = createContext(null)
    const Errors = memo(() => useContext(Form).form.errors)
    const Label = memo(() => (useContext(Form), 'label'))
    const draw = () => (
      <Form.Provider value={{ form }}>
        <Label />
        <Errors />
      </Form.Provider>
    )
    const recording = renderAgain(draw, () => form.errors++)
    expect([recording.text, recording.renders.length, advised(recording)]).toEqual(['label1', 2, []])
  })

  test('state that was changed in place and then copied', () => {
    let add
    function List() {
      const [items, setItems] = useState(['a'])
      add = () => (items.push('b'), setItems([...items]))
      return items.join()
    }
    render(<List />)
    const recording = recordForTest()
    act(add)
    expect([recording.renders.length, advised(recording)]).toEqual([1, []])
  })
})

test('a child that changes for its own state leaves the verdict on its parent as it is', () => {
  let count
  function Counter() {
    const [clicks, setClicks] = useState(0)
    count = () => setClicks(clicks + 1)
    return clicks
  }
  const Frame = () => <Counter />
  const App = () => <Frame />
  const { rerender } = render(<App />)
  const recording = recordForTest()
  act(() => (count(), rerender(<App />)))
  expect(advised(recording).map(({ component }) => component)).toEqual(['App', 'Frame'])
})

describe('where it cannot be known, the doubt is given and no cure', () => {
  const ref = createRef()
  const Plain = () => null
  const Synced = () => (useEffect(() => {}), null)
  class Updated extends Component {
    componentDidUpdate() {}
    render = () => null
  }
  test.each([
    ['a ref as a prop', () => <Plain box={ref} />, /inside `box`/],
    ['an effect with no dependencies', () => <Synced />, /its effect/],
    ['componentDidUpdate', () => <Updated />, /its effect/],
  ])('%s', (_name, draw, caveat) => {
    expect(renderAgain(draw, () => {}).renders).toMatchObject([
      { avoidable: false, advice: expect.stringMatching(new RegExp(`^(?!.*memo).*${caveat.source}`)) },
    ])
  })
})

describe('a forced update has its state for a cause, and no cure', () => {
  let force
  const ByState = () => ((force = useState({})[1].bind(null, {})), null)
  const ByReducer = () => ((force = useReducer(() => ({}), {})[1]), null)
  class ByClass extends Component {
    state = { open: true }
    render = () => ((force = () => this.setState({})), null)
  }
  class Redrawn extends Component {
    state = { lines: ['a'] }
    componentDidUpdate() {}
    render = () => ((force = () => this.setState({ lines: ['a'] })), null)
  }
  test.each([ByState, ByReducer, ByClass, Redrawn])('$name', (Forced) => {
    render(<Forced />)
    const recording = recordForTest()
    act(() => force())
    expect(recording.renders).toEqual([
      { component: Forced.name, key: null, causes: [{ kind: 'state', hook: 0 }], avoidable: false },
    ])
  })
})

test('a memo whose own comparison asks for the render is not told to add a memo', () => {
  const Always = memo(
    () => null,
    () => false,
  )
  const recording = renderAgain(
    () => <Always />,
    () => {},
  )
  expect([recording.renders.length, advised(recording)]).toEqual([1, []])
})

test('a consumer that follows its parent too is told that the context alone is not enough', () => {
  const Theme = createContext(null)
  const Label = () => useContext(Theme).colour
  const draw = () => (
    <Theme.Provider value={{ colour: 'teal' }}>
      <Label />
    </Theme.Provider>
  )
  expect(renderAgain(draw, () => {}).renders[0].advice).toMatch(/useMemo.*and wrap `Label` in memo/)
})
