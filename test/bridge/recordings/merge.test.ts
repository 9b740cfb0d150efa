import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { TABLE_ROWS } from '../../../bridge/protocol/limits.ts'
import { findRow, rowsOf } from '../../../bridge/protocol/tables.ts'
import { answerOffline } from '../../../bridge/analysis/recordings/answer-offline.ts'
import { toFile } from '../../../bridge/analysis/recordings/format.ts'
import { mergeRecordings } from '../../../bridge/analysis/recordings/merge.ts'
import { buildReport } from '../../../bridge/analysis/report/report.ts'
import { fetchSource } from '../../../panel/values/source-text.ts'
import { recording } from '../../cli/recording.ts'
import { open } from './as-file.ts'

test('each load keeps its own stores, values, entries and past states', async () => {
  const text = readFileSync(new URL('fixtures/recording-1.json', import.meta.url), 'utf8')
  const loads = [await open(text), await open(text.replaceAll('Crème', 'Sugar'))]
  const merged = await open(JSON.stringify(toFile(mergeRecordings(loads))))
  const { tables } = merged
  const { request } = answerOffline(merged)
  expect(merged.damaged).toBe(0)

  const carts = rowsOf(tables, 'stores').filter(({ name }) => name === 'cart')
  const states = await Promise.all(carts.map(({ state }) => fetchSource(state, request, 'copy')))
  expect(states[0]).toContain('Crème')
  expect(states[1]).toBe(states[0].replaceAll('Crème', 'Sugar'))

  const causes = rowsOf(tables, 'commits').flatMap(({ renders }) =>
    renders.flatMap((render) => render.causes),
  )
  const storesBehind = new Set()
  for (const { entries = [], action } of causes) {
    for (const id of entries) {
      const entry = findRow(rowsOf(tables, 'timeline'), id)!
      expect(entry.action).toBe(action)
      expect((await request('stateAt', { entry: id })).map(({ store }) => store)).toContain(entry.store)
      storesBehind.add(entry.store)
    }
  }
  expect(storesBehind).toEqual(new Set(carts.map(({ id }) => id)))
})

test('interactions of two frames are in the order of time, and their finding is one', () => {
  const [first, second] = [recording({ clicks: 2 }), recording()]
  Object.assign(second.tables.triggers.rows[0], { target: 'between', time: 11 })
  second.tables.commits.rows[0].time = 11
  const { interactions, findings } = buildReport(mergeRecordings([first, second]).tables)
  expect(interactions.map(({ target }) => target)).toEqual(['button "Add"', 'between', 'button "Add"'])
  expect(findings).toMatchObject([{ components: ['Row'], renders: 9 }])
})

test('commits that the joined log has no room for are counted', () => {
  const half = recording({ clicks: TABLE_ROWS / 2 + 1, wasted: false })
  expect(buildReport(mergeRecordings([half, half]).tables).omitted).toBe(2)
})
