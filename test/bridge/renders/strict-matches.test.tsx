// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen } from '@testing-library/react'
import { Fragment, StrictMode, useEffect, useMemo, useState } from 'react'
import { matcher } from 'storelens/match'
import { afterEach, expect, test } from 'vitest'
import { plain, startTestAgent } from '../test-panel.ts'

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
})
