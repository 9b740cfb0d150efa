// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { createContext, memo, useContext, useState } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { record } from 'storelens/testing'
import { afterEach, expect, test } from 'vitest'
import { renderLimits } from '../../../bridge/protocol/renders.ts'
import { probe } from '../../../library/probe/probe.ts'
import { plain, startTestAgent } from '../test-panel.ts'
import './recorded.ts'

afterEach(cleanup)

function renderBoard(size = 2) {
  const board = createStore('board', {
    state: { title: 'a', cards: Array.from({ length: size }, (_, id) => id) },
    actions: {
      rename(title) {
        this.title = title
      },
    },
  })
  const Label = () => null
  const Card = memo(function Card({ id }) {
    return (
      <li>
        {id}
        <Label />
      </li>
    )
  })
  function Board() {
    const { title, cards } = useStore(board, ({ title, cards }) => ({ title, cards }))
    return (
      <ul title={title}>
        {cards.map((id) => (
          <Card key={id} id={id} style={{ top: 0 }} />
        ))}
      </ul>
    )
  }
  render(<Board />)
  return (title) => act(() => board.actions.rename(title))
}
const named = (panel, name) => panel.rows('components').find((row) => row.name === name)

test('a panel that opens late gets the cascade, its values and the link to the timeline', async () => {
  const { openPanel, wire } = startTestAgent()
  renderBoard()('b')
  expect(wire.sent).toEqual([])
  const panel = await openPanel()
  await panel.settle()
  const { renders, total, avoidable } = panel.rows('commits').at(-1)
  expect([total, avoidable]).toEqual([5, 4])
  expect(renders.map(({ name, key, above }) => [name, key, above])).toEqual([
    ['Board', null, undefined],
    ['Card', '0', 0],
    ['Label', null, 1],
    ['Card', '1', 0],
    ['Label', null, 3],
  ])
  const entries = [panel.rows('timeline').at(-1).id]
  expect(renders[0].causes).toMatchObject([
    { kind: 'store', store: 'board', action: 'rename', names: ['title'], entries },
  ])
  const [{ name, before, after }] = renders[1].values
  expect([name, plain(before), plain(after)]).toEqual(['style', { top: 0 }, { top: 0 }])
  expect(panel.rows('subscriptions').map(({ label }) => label)).toContain('Board')
})

test('a prop is sent as one line and can be opened, but for an object that its old value shares', async () => {
  const panel = await startTestAgent().openPanel()
  const theme = { colour: 'teal' }
  const wide = (n) => ({ a: 1, b: 2, c: 3, d: 4, e: 5, theme, font: { size: n } })
  const Leaf = () => null
  const { rerender } = render(<Leaf look={wide(1)} />)
  rerender(<Leaf look={wide(2)} />)
  await panel.settle()
  const [{ after }] = panel.rows('commits').at(-1).renders[0].values
  expect([after.size, after.entries.length]).toEqual([7, 6])
  const rest = Object.fromEntries((await panel.request('expand', { ref: after.ref, offset: 5 })).entries)
  expect([rest.theme, plain(rest.font)]).toEqual([{ type: 'opaque', text: '{…}' }, { size: 2 }])
})

test('a context’s consumer hangs under the component that provided the value', async () => {
  const panel = await startTestAgent().openPanel()
  const Theme = createContext('')
  const Leaf = memo(function Leaf() {
    return useContext(Theme)
  })
  const Middle = () => <Leaf />
  const Top = ({ theme }) => (
    <Theme.Provider value={theme}>
      <Middle />
    </Theme.Provider>
  )
  render(<Top theme="a" />).rerender(<Top theme="b" />)
  await panel.settle()
  const { renders } = panel.rows('commits').at(-1)
  expect(renders.map(({ name, above }) => [name, above])).toEqual([
    ['Top', undefined],
    ['Middle', 0],
    ['Leaf', 0],
  ])
})

test('the log is bounded, and the ranking still counts every render', async () => {
  const { openPanel } = startTestAgent()
  const { instances, log } = renderLimits()
  const cards = instances + 10
  const rename = renderBoard(cards)
  for (let pass = 0; pass < 12; pass++) rename(`title ${pass}`)
  const panel = await openPanel()
  await panel.settle()
  const commits = panel.rows('commits')
  expect(commits.at(-1)).toMatchObject({ total: 2 * cards + 1, renders: { length: 2 * instances + 1 } })
  expect(commits.flatMap(({ renders }) => renders).length).toBeLessThanOrEqual(log)
  expect(commits.reduce((sum, { repeats = 1 }) => sum + repeats, 0)).toBe(13)
  expect(panel.rows('renderStatus')[0].unlisted).toBe(13 * 2 * (cards - instances))
  expect(named(panel, 'Card')).toMatchObject({
    renders: 13 * cards,
    mounts: cards,
    avoidable: 12 * cards,
    cause: { kind: 'props', names: ['style'] },
    wastes: [{ renders: 12 * cards, findings: [{ fault: 'equal-prop', names: ['style'] }] }],
  })
})

test('pause records nothing until it ends or the panel leaves, and clear starts afresh', async () => {
  const { openPanel } = startTestAgent({ readOnly: true })
  const rename = renderBoard()
  const panel = await openPanel()
  await panel.request('renders.clear', {})
  await panel.request('renders.pause', { on: true })
  rename('paused')
  await panel.settle()
  expect([panel.rows('commits'), panel.rows('components')]).toEqual([[], []])

  panel.close()
  const next = await openPanel()
  rename('resumed')
  await next.settle()
  expect(next.rows('renderStatus')).toMatchObject([{ paused: false }])
  expect(named(next, 'Board').renders).toBe(1)
})

test('a large value is cut to the entries that differ', async () => {
  const panel = await startTestAgent().openPanel()
  const rows = Array.from({ length: 1000 }, (_, index) => index)
  const List = () => null
  render(<List rows={rows} icon={<b />} onPick={function pick() {}} />).rerender(
    <List rows={rows.with(700, -1)} icon={<i />} onPick={function choose() {}} />,
  )
  await panel.settle()
  const [{ values }] = panel.rows('commits').at(-1).renders
  expect(values.map(({ before, after }) => [plain(before), plain(after)])).toEqual([
    [
      { 700: 700, '…': 'opaque 999 more' },
      { 700: -1, '…': 'opaque 999 more' },
    ],
    ['opaque <b />', 'opaque <i />'],
    ['opaque ƒ pick()', 'opaque ƒ choose()'],
  ])
})

test('redact holds for props, state, contexts, keys and paths', async () => {
  const { openPanel, traffic } = startTestAgent({
    redact: ['auth.token', 'auth.user.pin', 'auth.vault', 'password'],
  })
  const auth = createStore('auth', {
    state: { token: 'first-token', user: { name: 'Ada', pin: 17 }, vault: {} },
  })
  const Session = createContext(null)
  const Reader = () => useContext(Session) && null
  const Field = () => null
  const Login = ({ password, shown }) => <Field text={shown ? password : ''} />
  let reveal
  function App() {
    const { token, user } = useStore(auth, (state) => state)
    const [draft, setDraft] = useState({})
    reveal = setDraft
    return (
      <Session.Provider value={{ token }}>
        <Reader key={token} />
        <Reader />
        <Field header={`Bearer ${token}`} user={user} />
        <Login password="constant-secret" shown={'password' in draft} />
      </Session.Provider>
    )
  }
  render(<App />)
  act(() => auth.setState({ token: 'second-token', user: { name: 'Grace', pin: 71 } }))
  act(() => auth.set('vault.hidden-key', 1))
  act(() => reveal({ password: 'typed-secret' }))
  const panel = await openPanel()
  await panel.settle()

  expect(traffic()).not.toMatch(/first-token|second-token|constant-secret|typed-secret|hidden-key/)
  const user = panel
    .rows('commits')
    .flatMap(({ renders }) => renders.flatMap(({ values }) => values))
    .find(({ name }) => name === 'user')
  expect(plain(user.after)).toEqual({ name: 'Grace', pin: expect.stringContaining('redacted') })
})

test('the picker takes the click, and names the component under it', async () => {
  const panel = await startTestAgent().openPanel()
  let clicks = 0
  const Save = () => (
    <button onClick={() => clicks++}>
      <b>save</b>
    </button>
  )
  render(
    <main>
      <Save />
    </main>,
  )
  await panel.request('renders.pick', { on: true })
  fireEvent.click(screen.getByText('save'))
  await panel.settle()
  expect(panel.rows('renderStatus')).toMatchObject([
    { picking: false, picked: { component: named(panel, 'Save').id } },
  ])
  expect(clicks).toBe(0)

  await panel.request('renders.pick', { on: true })
  fireEvent.keyDown(document.body, { key: 'Escape' })
  fireEvent.click(screen.getByText('save'))
  expect(clicks).toBe(1)
})

test('a logged render outlines its own instance where it is now, and nothing once that is gone', async () => {
  const panel = await startTestAgent().openPanel()
  const place = (element) => {
    if (!element) return
    const at = () => [...element.parentNode.children].indexOf(element)
    element.getBoundingClientRect = () => ({ left: 0, top: 100 * at(), width: 10, height: 10 })
  }
  const Row = () => <li ref={place} />
  const rows = (keys) => keys.map((key) => <Row key={key} />)
  const { rerender } = render(<ul>{rows(['a', 'b', 'c'])}</ul>)
  await panel.settle()
  const commit = panel.rows('commits').at(-1).id
  async function outlined(render) {
    await panel.request('renders.outline', { commit, render })
    const boxes = document.querySelector('storelens-overlay')?.shadowRoot.children ?? []
    return [...boxes].map((box) => box.style.top)
  }

  expect(await outlined(1)).toEqual(['100px'])
  rerender(<ul>{rows(['c', 'a', 'b'])}</ul>)
  expect(await outlined(1)).toEqual(['200px'])
  rerender(<ul>{rows(['b', 'new', 'c'])}</ul>)
  expect(await outlined(1)).toEqual(['0px'])
  expect(await outlined(undefined)).toEqual(['0px', '200px'])
  expect(await outlined(0)).toEqual([])
})

test('the source of a component that has gone is refused with the reason', async () => {
  const panel = await startTestAgent().openPanel()
  const Gone = () => null
  render(<Gone />).unmount()
  await panel.settle()
  await expect(panel.request('renders.source', { component: named(panel, 'Gone').id })).rejects.toThrow(
    'not on the page now',
  )
})

test('no unmounted fiber, element or root is kept alive', async () => {
  const panel = await startTestAgent().openPanel()
  const recording = record()
  const store = createStore('list', { state: { pass: 0 } })
  const refs = []
  const watch = (element) => {
    const key = element && Object.keys(element).find((name) => name.startsWith('__reactFiber$'))
    if (key) refs.push(new WeakRef(element), new WeakRef(element[key].return))
  }
  // Each prop leads back to the tree: through a closure, an element's owner, or a DOM node.
  const Row = ({ children }) => <li ref={watch}>{children}</li>
  function List({ container }) {
    const pass = useStore(store, 'pass')
    const [, setState] = useState()
    return (
      <Row onPick={() => setState(pass)} node={{ container, pass }}>
        <b>{pass}</b>
      </Row>
    )
  }
  function run(write) {
    const container = document.createElement('div')
    const root = createRoot(container)
    flushSync(() => root.render(<List container={container} />))
    if (write) flushSync(() => store.set('pass', 1))
    root.unmount()
    return new WeakRef(container)
  }
  globalThis.IS_REACT_ACT_ENVIRONMENT = false
  const watched = [run(true), ...refs]
  // React itself remembers the last tree that it worked on.
  run(false)
  globalThis.IS_REACT_ACT_ENVIRONMENT = true
  await panel.settle()
  expect(panel.rows('commits')[1].renders[1].values).toHaveLength(3)
  expect(recording.renders).toHaveLength(6)

  await expect
    .poll(async () => {
      await new Promise(setImmediate)
      gc()
      return watched.filter((ref) => ref.deref()).length
    })
    .toBe(0)
  expect(watched.length).toBeGreaterThan(2)
  recording.stop()
})

test('no keystroke of a password that a component keeps in its own state leaves the page', async () => {
  const { openPanel, traffic } = startTestAgent({ redact: ['password'] })
  function Login() {
    const [[name, word], setFields] = useState(['', ''])
    return (
      <>
        <input aria-label="name" value={name} onChange={({ target }) => setFields([target.value, word])} />
        <input
          aria-label="word"
          type="password"
          value={word}
          onChange={({ target }) => setFields([name, target.value])}
        />
      </>
    )
  }
  render(<Login />)
  const panel = await openPanel()
  for (const [label, value] of [
    ['name', 'visitor'],
    ['word', 'qzx'],
    ['word', 'qzxw'],
    ['word', 'qzxwv'],
  ]) {
    fireEvent.input(screen.getByLabelText(label), { target: { value } })
    await panel.settle()
  }
  expect(panel.rows('commits').length).toBeGreaterThanOrEqual(4)
  expect(traffic()).toContain('visitor')
  expect(traffic()).not.toContain('qzx')
})

test('time travel’s renders are listed, but neither judged nor ranked', async () => {
  const { openPanel } = startTestAgent()
  renderBoard()('b')
  const panel = await openPanel()
  await panel.settle()
  const { renders, avoidable } = named(panel, 'Card')
  const board: any = probe.parts().at(-1)
  act(() => board.travel({ ...board.state(), title: 'a' }))
  await panel.settle()
  expect(panel.rows('commits').at(-1)).toMatchObject({ total: 5, avoidable: 0 })
  expect(named(panel, 'Card')).toMatchObject({ renders, avoidable })
  act(() => board.travel())
})
