// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen } from '@testing-library/react'
import { Fragment, StrictMode, useEffect, useMemo, useState } from 'react'
import { matcher } from 'storelens/match'
import { afterEach, expect, onTestFinished, test } from 'vitest'
import { startAgent } from '../../../bridge/page/agent/agent.ts'
import { startBacklog } from '../../../bridge/page/agent/backlog.ts'
import { allTopics } from '../../../bridge/page/agent/topics/index.ts'
import { probe } from '../../../library/probe/probe.ts'
import { createWire, openPanelOn, plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

test.each([
  ['StrictMode', StrictMode],
  ['no StrictMode', Fragment],
])('under %s each match of the app is listed once, and equal ones each', async (_, Mode) => {
  const panel = await startTestAgent().openPanel()
  const kind = matcher('kind').otherwise(() => null)
  const Row = ({ id }) => kind.match({ id })
  function List() {
    const [clicks, setClicks] = useState(0)
    useMemo(() => kind.match('memo'), [])
    useEffect(() => void kind.match('effect'), [])
    kind.match(`render ${clicks}`)
    const click = () => [kind.match('click'), kind.match('click'), setClicks(1)]
    return (
      <button onClick={click}>{clicks ? null : [1, 1, 2].map((id, at) => <Row key={at} id={id} />)}</button>
    )
  }
  render(
    <Mode>
      <List />
    </Mode>,
  )
  fireEvent.click(screen.getByRole('button'))
  await panel.settle()
  const rows = [{ id: 1 }, { id: 1 }, { id: 2 }]
  expect(panel.rows('matches').map(({ input }) => plain(input))).toEqual(
    ['memo', 'render 0', rows, 'effect', 'click', 'click', 'render 1'].flat(),
  )
  expect(panel.rows('matchers').at(-1).unmatched).toBe(9)
  expect(
    panel
      .rows('matches')
      .map(({ component }) => component ?? '-')
      .join(' '),
  ).toBe('List List Row Row Row - - - List')
})

test("so is a match of the first render, before the extension's agent has loaded", async () => {
  const backlog = startBacklog(true)
  backlog.follow(probe)
  const kind = matcher('kind').otherwise(() => null)
  const App = () => kind.match('render')
  for (const input of ['start', 'start']) kind.match(input)
  render(<App />, { wrapper: StrictMode })

  const wire = createWire()
  const agent = startAgent({ transport: wire.end('agent'), topics: allTopics, backlog })
  onTestFinished(agent.stop)
  agent.open(probe)
  agent.catchUp()
  const panel = await openPanelOn(wire)
  await panel.settle()
  expect(panel.rows('matches').map(({ input }) => input)).toEqual(['start', 'start', 'render'])
})
