import { createStore } from 'storelens'
import { expect, test, vi } from 'vitest'
import { EARLIER_LOADS } from '../../../panel/model/follow-frames.ts'
import { createModel, setTables } from '../../../panel/model/model.ts'
import { applyUpdates, rowsOf } from '../../../bridge/protocol/tables.ts'
import { inTest } from '../../bridge/agent/in-test.ts'
import { startLiveModel } from '../live-model.ts'

const counter = () => inTest(() => createStore('counter', { state: { n: 0 } }))

test('the panel holds as much of the log as the page does, and counts the rest', async () => {
  const store = counter()
  const live = startLiveModel({ limit: 3 })
  for (let n = 1; n <= 5; n++) {
    store.set('n', n)
    await live.settled()
  }
  const { timeline } = (await live.settled()).tables
  expect(timeline?.rows.map(({ patches }) => patches[0]?.after)).toEqual([3, 4, 5])
  expect(timeline?.omitted).toBe(2)
})

test('a flood that is dear to draw is drawn less often than it arrives, and its last entry is shown', async () => {
  const store = counter()
  const live = startLiveModel()
  const { request } = await live.settled()
  const drawn = vi.fn(() => {
    for (const start = performance.now(); performance.now() - start < 30;);
  })
  live.model.subscribe(drawn)
  for (let n = 1; n <= 400; n++) {
    store.set('n', n)
    // A reply follows the batch that is due, so this makes twenty batches.
    if (n % 20 === 0) await request('search', { text: '' })
  }
  const newest = () => rowsOf(live.model.getState().sources[0]?.tables, 'timeline').at(-1)
  await vi.waitUntil(() => newest()?.patches[0]?.after === 400, 10_000)
  expect(drawn.mock.calls.length).toBeLessThan(20)
})

test('new tables are shown without a look at their rows', () => {
  const read = vi.fn()
  const rows = new Proxy([], { get: (target, key) => (read(), Reflect.get(target, key)) })
  const model = createModel({ sources: [{ key: 'page', kind: 'live', tables: {} }] })
  setTables(model, model.getState().sources[0], { commits: { rows, omitted: 0 } })
  expect(read).not.toHaveBeenCalled()
  expect(model.getState().sources[0].tables.commits.rows).toBe(rows)
})

test('a row that leaves and returns within one batch stays', () => {
  const row = { id: 4, kind: 'component', label: 'Row', wakes: 0, reads: [], moreReads: 0 }
  const tables = applyUpdates({}, [{ table: 'subscriptions', rows: [row], removed: [4], omitted: 0 }])
  expect(rowsOf(tables, 'subscriptions')).toEqual([row])
})

test('a page that has gone leaves nothing behind', async () => {
  const live = startLiveModel()
  counter().set('n', 1)
  await live.settled()
  live.leave()
  expect(live.model.getState().sources).toEqual([])
})

test('when the log is kept, the last page loads stay, and none of them passes for live', async () => {
  const model = createModel({ keepLog: true })
  const store = counter()
  for (let load = 1; load <= EARLIER_LOADS + 2; load++) {
    const live = startLiveModel({}, model)
    store.set('n', load)
    await live.settled()
    live.leave()
  }
  const { sources } = model.getState()
  expect(sources.map(({ tables }) => rowsOf(tables, 'timeline')[0]?.patches[0]?.after)).toEqual([
    3, 4, 5, 6, 7,
  ])
  expect(new Set(sources.map(({ kind }) => kind))).toEqual(new Set(['earlier']))
  await expect(sources[0]!.request('travel', { entry: null })).rejects.toThrow('needs the running app')
})
