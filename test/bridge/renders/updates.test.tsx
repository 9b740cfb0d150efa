// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import fc from 'fast-check'
import * as React from 'react'
import {
  Component,
  startTransition,
  StrictMode,
  useEffect,
  useLayoutEffect,
  useReducer,
  useState,
  useTransition,
} from 'react'
import { flushSync } from 'react-dom'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { MOST_UPDATES } from '../../../bridge/page/react/root-updates.ts'
import { inTest } from '../agent/in-test.ts'
import { plain, startTestAgent } from '../test-panel.ts'
import { bareStore, lines, watch } from './watch-updates.ts'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
afterEach(cleanup)

test('two setters of one component in one click get their own lines, and the click', async () => {
  const panel = await watch()
  function Form() {
    const [first, setFirst] = useState(0)
    const [second, add] = useReducer((sum, more) => sum + more, 0)
    const byAdd = () => add(1)
    const bySet = () => setFirst(first + 1)
    return (
      <button onClick={() => (byAdd(), bySet())}>
        <b>Save</b> {second}
      </button>
    )
  }
  render(<Form />)
  fireEvent.click(screen.getByText('Save'))
  expect(await panel.updates()).toMatchObject([
    { name: 'Form', by: 'bySet', event: 'click', target: 'button "Save 0"' },
    { name: 'Form.1', by: 'byAdd', event: 'click' },
  ])
})

test('in any order of setters, classes, transitions and stores, each cause has the first line that asked', async () => {
  const panel = await watch()
  const external = bareStore()
  const own = inTest(() => createStore('own', { state: { n: 0 } }))
  const setters = {}
  function Hooks({ id }) {
    const [, setA] = useState(0)
    const [, setB] = useState(0)
    external.useValue()
    useStore(own, 'n')
    Object.assign(setters, {
      [`Hooks${id}`]: () => setA((n) => n + 1),
      [`Hooks${id}.1`]: () => setB((n) => n + 1),
    })
    return null
  }
  class Classic extends Component {
    state = { n: 0 }
    render() {
      Object.assign(setters, { Classic: () => this.setState(({ n }) => ({ n: n + 1 })) })
      return null
    }
  }
  render([<Hooks key="1" id={1} />, <Hooks key="2" id={2} />, <Classic key="" />])
  await panel.updates()
  const states = Object.keys(setters)
  const byExternal = () => external.bump()
  const byOwn = () => own.setState({ n: own.getState().n + 1 })
  const step = fc.record({ what: fc.constantFrom(...states, 'external', 'own'), later: fc.boolean() })

  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 7 }), async (steps) => {
      const asked = new Map<string, Set<string>>()
      const firsts = new Set<string>()
      act(() =>
        steps.forEach(({ what, later }, at) => {
          if (what === 'external') return byExternal()
          if (what === 'own') return byOwn()
          const call = { [`by${at}`]: () => setters[what]() }[`by${at}`]
          if (firsts.size < firsts.add(`${what} ${later}`).size)
            asked.set(what, (asked.get(what) ?? new Set()).add(`by${at}`))
          if (later) startTransition(call)
          else call()
        }),
      )
      const found = await panel.updates()
      const ofStores = found.filter(({ by }) => by === 'byExternal' || by === 'byOwn')
      const used = new Set(steps.map(({ what }) => what))
      expect(ofStores).toHaveLength(2 * (+used.has('external') + +used.has('own')))
      const ofStates = found.filter((update) => !ofStores.includes(update))
      expect(new Set(ofStates.map(({ name }) => name))).toEqual(new Set(asked.keys()))
      for (const { name, by } of ofStates) expect([...asked.get(name)]).toContain(by)
    }),
    { seed: 13, numRuns: 150 },
  )
})

test('a setter that changes nothing takes no line from the next one', async () => {
  const panel = await watch()
  let run
  function Pair() {
    const [, setSame] = useState(0)
    const [, setOther] = useState(0)
    const [, setThird] = useState(0)
    const byOther = () => setOther(1)
    const byThird = () => setThird(1)
    run = () => (setSame(0), byOther(), byThird())
    return null
  }
  render(<Pair />)
  act(run)
  expect(lines(await panel.updates())).toEqual(['Pair.1 byOther', 'Pair.2 byThird'])
})

test('an update from an effect names the effect’s component, and belongs to the event that began it', async () => {
  const panel = await watch()
  function Child({ n, onSeen }) {
    useEffect(
      () =>
        (function byEffect() {
          if (n) onSeen(n)
        })(),
      [n, onSeen],
    )
    return null
  }
  function Parent() {
    const [n, setN] = useState(0)
    const [, setSeen] = useState(0)
    const [, setSize] = useState(0)
    useLayoutEffect(
      () =>
        (function byLayout() {
          if (n) setSize(n)
        })(),
      [n],
    )
    return (
      <>
        <input
          aria-label="Size"
          onChange={function byTyping() {
            setN(1)
          }}
        />
        <Child n={n} onSeen={setSeen} />
      </>
    )
  }
  render(<Parent />, { wrapper: StrictMode })
  fireEvent.input(screen.getByRole('textbox'), { target: { value: 'typed' } })
  const updates = await panel.updates()
  expect(updates.sort((a, b) => a.name.localeCompare(b.name))).toMatchObject([
    { name: 'Parent', by: 'byTyping', effectOf: undefined, event: 'input', target: 'input "Size"' },
    { name: 'Parent.1', by: 'byEffect', effectOf: 'Child' },
    { name: 'Parent.2', by: 'byLayout', effectOf: 'Parent' },
  ])
  expect(new Set(updates.map(({ trigger }) => trigger)).size).toBe(1)
})

test('a mount’s effects belong to the load, and a timer to nothing that the person did', async () => {
  const panel = await watch()
  let later
  function Clock() {
    const [, setReady] = useState(false)
    const [, setTime] = useState(0)
    useEffect(function byMount() {
      setReady(true)
    }, [])
    later = function byTimer() {
      setTime(1)
    }
    return null
  }
  render(<Clock />)
  act(later)
  expect(await panel.updates()).toMatchObject([
    { by: 'byMount', event: 'load', target: null },
    { by: 'byTimer', event: 'async', target: null },
  ])
})

test('a write after an await has the line that called its action', async () => {
  const panel = await watch()
  const job = inTest(() =>
    createStore('job', {
      state: { done: false },
      actions: {
        async run() {
          await null
          this.done = true
        },
      },
    }),
  )
  const Job = () => String(useStore(job, 'done'))
  render(<Job />)
  await act(async () =>
    (function byCall() {
      return job.actions.run()
    })(),
  )
  expect(lines(await panel.updates())).toEqual(['Job byCall'])
})

test('one notification has one line however many it wakes, and past the limit a setter’s is said to be left out', async () => {
  const panel = await watch()
  const store = bareStore()
  const Row = () => store.useValue()
  let set
  const Last = () => (([, set] = useState(0)), null)
  const count = MOST_UPDATES + 50
  render([...Array.from({ length: count }, (_, key) => <Row key={key} />), <Last key="" />])
  act(function byStore() {
    store.bump()
    set(1)
  })
  const found = await panel.updates()
  expect(found.slice(0, -1).map(({ by }) => by)).toEqual(Array(count).fill('byStore'))
  expect(lines(found.slice(-1))).toEqual(['Last untraced'])
})

test('a store that cannot be named shows its old and new snapshot', async () => {
  const panel = await watch()
  const store = bareStore()
  const Shown = () => store.useValue()
  render(<Shown />)
  act(() => void store.bump())
  await panel.settle()
  const [{ before, after }] = panel.rows('commits').at(-1).renders[0].values
  expect([plain(before), plain(after)]).toEqual([0, 1])
})

test.each([
  [
    'the label around a field',
    <label>
      Email <input data-testid="it" defaultValue="typed" />
    </label>,
    'input "Email"',
  ],
  [
    'a text area without its text',
    <textarea data-testid="it" name="notes" defaultValue="typed" />,
    'textarea "notes"',
  ],
  [
    'editable text without its text',
    <div className="doc" contentEditable suppressContentEditableWarning>
      <p data-testid="it">typed</p>
    </div>,
    'div.doc',
  ],
  ['a long text, cut', <a data-testid="it">{'word '.repeat(20)}</a>, `a "${'word '.repeat(8).trim()}…"`],
  [
    'a container by its id',
    <div id="board" data-testid="it">
      <p>One</p>
    </div>,
    'div#board',
  ],
  [
    'a checkbox by its wrapper’s name',
    <span aria-label="Select all">
      <input data-testid="it" type="checkbox" />
    </span>,
    'input "Select all"',
  ],
  [
    'a bare element by what it lies in',
    <div className="node">
      <div data-testid="it" />
    </div>,
    'div.node',
  ],
])('an event’s target is %s', async (_, element, target) => {
  const panel = await watch()
  function Page() {
    const [, set] = useState(0)
    return <main onClick={() => set(1)}>{element}</main>
  }
  render(<Page />)
  fireEvent.click(screen.getByTestId('it'))
  expect(await panel.updates()).toMatchObject([{ target }])
})

test('with no panel nothing is traced, and when the last one leaves the root is as React made it', async () => {
  const agent = startTestAgent()
  const { container } = render(<p />)
  const root = Object.entries(container).find(([key]) => key.startsWith('__reactContainer'))[1].stateNode
  const isSpied = () =>
    ['pendingLanes', 'timeoutHandle'].map((key) => !!Object.getOwnPropertyDescriptor(root, key).set)
  expect(isSpied()).toEqual([false, false])
  const panel = await agent.openPanel()
  expect(isSpied()).toEqual([true, true])
  panel.close()
  await expect.poll(isSpied).toEqual([false, false])
})

test('an update has its line also when React has left work in its lane', async () => {
  const panel = await watch()
  function Doubler() {
    const [n, setN] = useState(0)
    const [, setDouble] = useState(0)
    // On mount this changes nothing, and React keeps it for a later render.
    useEffect(
      () =>
        (function byEffect() {
          setDouble(n * 2)
        })(),
      [n],
    )
    return (
      <button
        onClick={function byClick() {
          setN(1)
        }}
      />
    )
  }
  render(<Doubler />)
  fireEvent.click(screen.getByRole('button'))
  expect(lines(await panel.updates())).toEqual(['Doubler byClick', 'Doubler.1 byEffect'])
})

test('the overlay of Next.js is not the app', async () => {
  const panel = await watch()
  const portal = document.body.appendChild(document.createElement('nextjs-portal'))
  const container = portal.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'))
  const Overlay = () => null
  const App = () => null
  render(<Overlay />, { container })
  render(<App />)
  await panel.settle()
  expect(panel.rows('components').map(({ name }) => name)).toEqual(['App'])
})

test('updates from several tasks before one render each keep their line', async () => {
  const panel = await watch()
  const setters = []
  function Cell({ at }) {
    const [n, set] = useState(0)
    setters[at] = set
    return n
  }
  const store = bareStore()
  const Shown = () => store.useValue()
  const { container } = render([0, 1, 2, 3].map((at) => <Cell key={at} at={at} />).concat(<Shown key="" />))
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
  onTestFinished(() => void vi.unstubAllGlobals())
  const byStep = setters.map((set, at) => ({ [`by${at}`]: () => set(1) })[`by${at}`])
  startTransition(byStep[0])
  // This renders at once, and marks the way down to the update that still waits.
  flushSync(function byStore() {
    store.bump()
  })
  for (const step of byStep.slice(1)) {
    startTransition(step)
    await null
  }
  await expect.poll(() => container.textContent).toBe('11111')
  expect(lines(await panel.updates()).sort()).toEqual([
    'Cell0 by0',
    'Cell1 by1',
    'Cell2 by2',
    'Cell3 by3',
    'Shown byStore',
  ])
})

describe.each([false, true])('with a store that notifies in between: %s', (notifies) => {
  /** The lines of each state and store, over all the commits of one step. */
  async function linesOf(useForm: (byStore: () => void) => React.ReactNode, step: () => void) {
    const panel = await watch()
    const store = bareStore()
    const byStore = () => void (notifies && store.bump())
    const Form = () => useForm(byStore)
    const Reader = () => store.useValue()
    render([<Form key="" />, <Reader key="1" />])
    await panel.updates()
    await act(async () => step())
    const found = [...new Set(lines(await panel.updates()))]
    expect(found.includes('Reader1 byStore')).toBe(notifies)
    return found.filter((line) => !line.startsWith('Reader')).sort()
  }
  const click = () => fireEvent.click(screen.getByRole('button'))

  test.runIf('useOptimistic' in React)('three setters and addOptimistic in a form’s action', async () => {
    const found = await linesOf(function useForm(byStore) {
      const [[, setA], [, setB], [, setC]] = [useState(0), useState(0), useState(0)]
      const [, addOptimistic] = React.useOptimistic(0)
      const byA = () => setA(1)
      const byB = () => setB(1)
      const byC = () => setC(1)
      const byOptimistic = () => addOptimistic(1)
      return (
        <form action={async () => void (byA(), byStore(), byB(), byOptimistic(), byC())}>
          <button />
        </form>
      )
    }, click)
    // React itself takes the optimistic value back.
    expect(found).toEqual(['Form byA', 'Form.1 byB', 'Form.2 byC', 'Form.3 byOptimistic', 'Form.3 untraced'])
  })

  test.runIf('useActionState' in React)('setters beside useActionState', async () => {
    const found = await linesOf(function useForm(byStore) {
      const [[, setA], [, setB]] = [useState(0), useState(0)]
      const [, send] = React.useActionState((count: number) => count + 1, 0)
      const byA = () => setA(1)
      const byB = () => setB(1)
      const bySend = () => startTransition(send)
      return <button onClick={() => (byA(), bySend(), byStore(), byB())} />
    }, click)
    expect(found.slice(0, 3)).toEqual(['Form byA', 'Form.1 byB', 'Form.2 bySend'])
    expect(found.slice(3).join()).not.toMatch(/by[AB]|byStore/)
  })

  test('setters beside useTransition', async () => {
    const found = await linesOf(function useForm(byStore) {
      const [[, setA], [, setB]] = [useState(0), useState(0)]
      const [, start] = useTransition()
      const byA = () => setA(1)
      const byB = () => setB(1)
      const byStart = () => start(byB)
      return <button onClick={() => (byA(), byStore(), byStart())} />
    }, click)
    expect(found.slice(0, 3)).toEqual(['Form byA', 'Form.1 byB', 'Form.2 byStart'])
    expect(found.slice(3).join()).not.toMatch(/by[AB]|byStore/)
  })

  test('setters around one of another component that changes nothing', async () => {
    let setSame
    const Other = () => void ([, setSame] = useState(0))
    const found = await linesOf(function useForm(byStore) {
      const [[, setA], [, setB], [, setC]] = [useState(0), useState(0), useState(0)]
      const byA = () => setA(1)
      const byB = () => setB(1)
      const byC = () => setC(1)
      return (
        <button onClick={() => (byA(), setSame(0), byB(), byStore(), byC())}>
          <Other />
        </button>
      )
    }, click)
    expect(found).toEqual(['Form byA', 'Form.1 byB', 'Form.2 byC'])
  })
})

test.runIf('Activity' in React)(
  'an effect that runs when a click reveals an Activity is the click’s',
  async () => {
    const panel = await watch()
    function Hidden() {
      const [, setShown] = useState(0)
      useEffect(function byEffect() {
        setShown((count) => count + 1)
      }, [])
      return null
    }
    function Tabs() {
      const [open, setOpen] = useState(false)
      return (
        <button onClick={() => setOpen(!open)}>
          <React.Activity mode={open ? 'visible' : 'hidden'}>
            <Hidden />
          </React.Activity>
        </button>
      )
    }
    render(<Tabs />)
    for (const reveals of [true, false, true]) {
      await panel.updates()
      fireEvent.click(screen.getByRole('button'))
      const [click, ...effects] = await panel.updates()
      expect(effects).toMatchObject(
        reveals ? [{ by: 'byEffect', effectOf: 'Hidden', event: 'click', trigger: click.trigger }] : [],
      )
    }
  },
)
