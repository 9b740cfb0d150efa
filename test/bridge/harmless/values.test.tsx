// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { createContext, useContext, useMemo, useRef, useState, useSyncExternalStore } from 'react'
import { matcher } from 'storelens/match'
import { expect, test } from 'vitest'
import { startAgent } from '../../../bridge/page/agent/agent.ts'
import { allTopics } from '../../../bridge/page/agent/topics/index.ts'
import { probe } from '../../../library/probe/probe.ts'
import { recordForTest } from '../renders/recorded.ts'
import { createWire, openPanelOn, plain, startTestAgent } from '../test-panel.ts'

/** Notes each trap that runs. */
function spied(target, traps) {
  const note =
    (trap) =>
    (...args) => (traps.push(trap), Reflect[trap](...args))
  return new Proxy(target, new Proxy({}, { get: (_, trap) => note(trap) }))
}

/** Renders twice with a new value in each place where an app keeps one, and has a panel fetch all that it can. */
async function watchAppWith(make) {
  const { openPanel, traffic } = startTestAgent({ redact: ['password'] })
  const panel = await openPanel()
  const recording = recordForTest()
  const Theme = createContext(undefined)
  let renew
  function Page() {
    const [, setValue] = useState(make)
    renew = () => setValue(make)
    useContext(Theme)
    useRef(make())
    useMemo(make, [{}])
    return 'page'
  }
  const app = () => (
    <Theme value={make()}>
      <Page params={make()} nested={{ list: [make()] }} />
    </Theme>
  )
  render(app()).rerender(app())
  act(() => renew())
  await panel.settle()
  await panel.request('collect', { wanted: Array.from({ length: 200 }, (_, ref) => ({ ref, offset: 0 })) })
  return { recording, traffic }
}

/** Whether the devtools, and not React or the test, made the running call. */
const byDevtools = () => /^.*[\\/]bridge[\\/](?!harmless)/m.test(new Error().stack)

test('a Proxy around a promise, as Next.js passes params, is asked for nothing but its prototype', async () => {
  const traps = []
  const ours = { push: (trap) => byDevtools() && traps.push(trap) }
  const params = () => spied(Object.assign(Promise.resolve({ id: '7' }), { id: '7' }), ours)
  const { recording, traffic } = await watchAppWith(params)
  expect([...new Set(traps)]).toEqual(['getPrototypeOf'])
  expect(traffic()).toContain('"Promise"')
  expect(recording.renders.filter(({ advice }) => advice)).toEqual([])
})

const ran = []
const noting = (name, value?) => ({ enumerable: true, get: () => (byDevtools() && ran.push(name), value) })
const withGetters = (object, ...names) =>
  Object.defineProperties(object, Object.fromEntries(names.map((name) => [name, noting(name)])))
const subclass = (Base, ...names) => {
  class Own extends Base {}
  withGetters(Own.prototype, ...names)
  return withGetters(Own, 'displayName', 'name')
}
const [OwnMap, OwnDate, OwnPattern, OwnClass] = [
  subclass(Map, 'size', 'keys', 'values', 'get', 'entries'),
  subclass(Date, 'valueOf', 'getTime'),
  subclass(RegExp, 'source', 'flags', 'toString'),
  subclass(Object, 'constructor'),
]

test.each([
  ['an object', () => withGetters({}, 'current', 'then', 'type', 'create', 'deps')],
  ['an array', () => withGetters([], '0', '1', '2')],
  ['a Map of its own class', () => new OwnMap([[1, 2]])],
  ['a Date of its own class', () => new OwnDate(0)],
  ['a RegExp of its own class', () => new OwnPattern('a')],
  ['an instance', () => new OwnClass()],
  ['a function', () => withGetters(() => {}, 'name', 'displayName', 'type')],
])('no getter of %s runs', async (_, make) => {
  ran.length = 0
  const { traffic } = await watchAppWith(make)
  expect(ran).toEqual([])
  expect(traffic()).toContain('"params"')
})

test("until somebody asks, a match's input is not looked into, and the trace says so", async () => {
  const wire = createWire()
  const agent = startAgent({ transport: wire.end('agent'), topics: allTopics })
  agent.open(probe)
  const traps = []
  const size = matcher('size').add(1, () => 'one')
  const input = spied({}, traps)
  size.explain(input)
  traps.length = 0
  size.match(input)
  size.match(1)
  const watched = traps.splice(0)
  const panel = await openPanelOn(wire)
  agent.stop()
  size.match(input)
  expect(watched).toEqual(traps)
  expect(panel.rows('matches').map(({ input }) => plain(input))).toEqual([
    'opaque not read before the panel opened',
    1,
  ])
})

test('a view of the first release, which notes any look but a get, is not looked into', async () => {
  const panel = await startTestAgent().openPanel()
  const traps = []
  const subscription = { kind: 'component', label: '', reading: {}, isView: true, reads: () => [] }
  const subscribe = Object.assign(() => () => {}, { [Symbol.for('storelens.subscription')]: subscription })
  const Row = () => null
  function List() {
    useSyncExternalStore(subscribe, () => 0)
    return <Row row={spied({ id: 1 }, { push: (trap) => byDevtools() && traps.push(trap) })} />
  }
  render(<List />).rerender(<List />)
  await panel.settle()
  expect(panel.rows('commits').at(-1).renders.at(-1).causes).toMatchObject([{ names: ['row'] }])
  expect(traps).toEqual([])
})
