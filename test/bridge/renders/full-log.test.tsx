// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { memo, useState } from 'react'
import { afterEach, expect, test } from 'vitest'
import { fromFile, toFile } from '../../../bridge/analysis/recordings/format.ts'
import { noteAllGaps } from '../../../bridge/analysis/report/gaps.ts'
import { countRenders } from '../../../bridge/analysis/report/render-counts.ts'
import { buildReport } from '../../../bridge/analysis/report/report.ts'
import { checkUpdates } from '../../../bridge/protocol/client.ts'
import { seal } from '../../../bridge/protocol/messages.ts'
import { packCommit } from '../../../bridge/protocol/packed-commit.ts'
import { startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

const TABLES = ['commits', 'triggers', 'components', 'renderStatus']

async function watchShop({ limit = 20, rows = 12 } = {}) {
  const agent = startTestAgent({ limit })
  const panel = await agent.openPanel()
  let setDots
  const Dot = () => null
  function Clock() {
    const [dots, set] = useState([])
    setDots = set
    return (
      <p title={dots.join()}>
        {dots.map((_, at) => (
          <Dot key={at} />
        ))}
      </p>
    )
  }
  const Row = memo(function Row({ style }) {
    return <li style={style} />
  })
  function Shop() {
    const [count, setCount] = useState(0)
    return (
      <ul title={count}>
        <button onClick={() => setCount(count + 1)}>Add</button>
        {Array.from({ length: rows }, (_, at) => (
          <Row key={at} style={{ top: 0 }} />
        ))}
      </ul>
    )
  }
  render(
    <>
      <Clock />
      <Shop />
    </>,
  )
  await panel.request('renders.clear', {})
  let ticks = 0
  return {
    ...agent,
    panel,
    click: () => fireEvent.click(screen.getByText('Add')),
    tick: (dots = 1) => act(() => setDots(Array(dots).fill(++ticks))),
    async tables() {
      await panel.settle()
      return Object.fromEntries(
        TABLES.map((name) => [name, { rows: panel.rows(name), omitted: panel.omitted[name] }]),
      )
    },
  }
}

const times = (count, step) => Array.from({ length: count }, (_, at) => step(at))
const wasteIn = ({ findings }) => findings.find(({ components }) => components.includes('Row')).renders
const clicksIn = ({ interactions }) => interactions.filter(({ event }) => event === 'click')

test('a log with room folds nothing', async () => {
  const shop = await watchShop()
  times(18, () => shop.tick())
  const tables = await shop.tables()
  expect(tables.commits.rows.map(({ repeats }) => repeats)).toEqual(Array(18).fill(undefined))
  expect(noteAllGaps(tables).join()).not.toContain('folded')
})

test('alike ticks fold, and the totals and the gate still count each', async () => {
  const shop = await watchShop()
  shop.click()
  times(300, () => shop.tick())
  const tables = await shop.tables()
  const report = buildReport(tables)
  expect(tables.commits.rows.length).toBeLessThanOrEqual(21)
  expect(tables.triggers.rows).toHaveLength(tables.commits.rows.length)
  expect([report.omitted, report.totals.renders, wasteIn(report)]).toEqual([0, 13 + 600, 12])
  const ranked = tables.components.rows.reduce((sum, { duration = 0 }) => sum + duration, 0)
  expect(Math.abs(report.totals.ms - ranked)).toBeLessThan(0.001 * report.totals.renders)
  expect(noteAllGaps(tables).join()).toContain('folded into alike ones')
  const { updates } = countRenders(report.interactions)
  expect(new Set(updates.map(({ components }) => components[0].renders))).toEqual(new Set([1]))
})

test('ticks that differ are dropped, which is said, and the click stays', async () => {
  const shop = await watchShop()
  shop.click()
  times(60, (at) => shop.tick(at + 1))
  const tables = await shop.tables()
  const report = buildReport(tables)
  expect(wasteIn(report)).toBe(12)
  expect(report.omitted).toBeGreaterThan(0)
  expect(report.totals.renders).toBe(13 + 60 + (60 * 61) / 2)
  expect(noteAllGaps(tables).join()).toContain(`no room for ${report.omitted} of the renders`)
})

test('a click whose commit was folded stays listed, and its finding counts it', async () => {
  const shop = await watchShop()
  times(100, shop.click)
  const report = buildReport(await shop.tables())
  const clicks = clicksIn(report)
  expect(clicks.map(({ renders, unlisted = 0 }) => renders.length + unlisted)).toEqual(Array(100).fill(13))
  expect([clicks[1].renders, clicks.at(-1).unlisted]).toEqual([[], undefined])
  expect([report.omitted, wasteIn(report)]).toEqual([0, 1200])
  expect(countRenders(report.interactions).events.components).toContainEqual({
    name: 'Row',
    renders: 1200,
    mounts: 0,
  })
})

test('a large commit is packed, but not for a panel of the first release, and reads the same', async () => {
  const shop = await watchShop({ rows: 300 })
  shop.click()
  const { commits } = await shop.tables()
  const packed = shop.wire.sent.splice(0).findLast(({ json }) => json.includes('"packed"'))
  shop.wire.end('panel').send(seal('agent', { type: 'hello', panel: 'old' }))
  await shop.panel.settle()
  expect(shop.traffic()).not.toContain('"packed"')
  expect(packed.json.length * 4).toBeLessThan(shop.traffic().length)
  expect(shop.panel.rows('commits')).toEqual(commits.rows)

  const rows = times(20, (id) => ({ ...commits.rows[0], id }))
  const file = JSON.parse(
    JSON.stringify(toFile({ tables: { commits: { rows, omitted: 0 } }, pages: [], replies: [] })),
  )
  expect([file.version, fromFile(file).tables.commits.rows]).toEqual([2, rows])

  const sound = packCommit(commits.rows[0])
  const damages = [
    { positions: [] },
    { kinds: [] },
    { keys: [[999, 'a']] },
    { renders: Array(30_000).fill(0) },
  ]
  const damaged = damages.map((damage) => ({ ...sound, packed: { ...sound.packed, ...damage } }))
  const update = { table: 'commits', rows: [...damaged, { ...sound, packed: null }], removed: [], omitted: 0 }
  expect(checkUpdates([update])).toMatchObject([{ rows: [], omitted: 5 }])
})
