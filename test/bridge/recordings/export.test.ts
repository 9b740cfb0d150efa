import { createStore } from 'storelens'
import { expect, test } from 'vitest'
import type { Branch } from '../../../bridge/protocol/value.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { answerOffline } from '../../../bridge/analysis/recordings/answer-offline.ts'
import { exportRecording } from '../../../bridge/analysis/recordings/export.ts'
import { previewText } from '../../../panel/values/preview.tsx'
import { fetchSource } from '../../../panel/values/source-text.ts'
import { inTest } from '../agent/in-test.ts'
import { startLiveModel } from '../../panel/live-model.ts'
import { open } from './as-file.ts'

async function recordShop() {
  const live = startLiveModel({ redact: ['shop.token'] })
  const rows = Array.from({ length: 250 }, (_, id) => ({ id, deep: { er: { still: `row ${id}` } } }))
  const shop = inTest(() =>
    createStore('shop', { state: { rows, token: 'sesame-4711', text: 'x'.repeat(250_000) } }),
  )
  const first = shop.getState()
  shop.update((state) => state.rows.forEach((row) => void row.id++), 'renumber')
  shop.set('text', `Bearer sesame-4711 ${'y'.repeat(300)}`)
  const source = await live.settled()
  const { text, cutShort } = await exportRecording(source)
  const opened = await open(text)
  return { source, text, cutShort, opened, offline: answerOffline(opened), first }
}

test('a recording holds every table, and every value in full', async () => {
  const { source, opened, offline, cutShort } = await recordShop()
  expect([cutShort, opened.damaged]).toEqual([0, 0])
  expect(opened.tables).toEqual(source.tables)
  const { state } = rowsOf(opened.tables, 'stores')[0]!
  expect(await fetchSource(state, offline.request, 'copy')).toBe(
    await fetchSource(state, source.request, 'copy'),
  )
})

test('a recording answers as the page did: long diffs, past states, writers and search', async () => {
  const { source, opened, offline, first } = await recordShop()
  const [renumber, set] = rowsOf(opened.tables, 'timeline')
  const entry = renumber!.id
  expect(await offline.request('diff', { offset: 210, entry })).toHaveLength(40)
  const [past] = await offline.request('stateAt', { entry })
  expect(JSON.parse(await fetchSource(past!.state, offline.request, 'copy')).text).toBe(first.text)

  const place = { store: set!.store!, path: ['text'] }
  expect(await offline.request('trace', place)).toEqual(await source.request('trace', place))
  const { hits } = await offline.request('search', { text: 'ROW 249' })
  expect(hits.map(({ path }) => path)).toEqual(['rows[249].deep.er.still'])
})

test('the rows of a long list have their previews in a recording', async () => {
  const { opened, offline } = await recordShop()
  const list = (rowsOf(opened.tables, 'stores')[0]!.state as Branch).entries[0]![1] as Branch
  const { entries } = await offline.request('expand', { ref: list.ref, offset: 200 })
  expect(previewText(entries![0]![1])).toBe('{id: 201, deep: {…}}')
})

test('what is redacted is not in the file', async () => {
  expect((await recordShop()).text).not.toContain('sesame')
})

test('an opened recording can be saved again and loses nothing', async () => {
  const { source, opened, offline } = await recordShop()
  const again = await exportRecording({ ...source, kind: 'recording', tables: opened.tables, ...offline })
  expect(again.cutShort).toBe(0)
  expect((await open(again.text)).replies).toEqual(opened.replies)
})
