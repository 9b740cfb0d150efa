import { createStore } from 'storelens'
import { undoable } from 'storelens/undo'
import { expect, test } from 'vitest'
import { startTestAgent } from '../test-panel.ts'
import { inTest } from './in-test.ts'

async function start() {
  const panel = await startTestAgent().openPanel()
  const rows = ['a', 'b', 'c'].map((id) => ({ id, text: id }))
  const list = inTest(() =>
    createStore('list', { state: { rows, tags: ['x', 'y'], byId: { a: { n: 1 } } as any } }),
  )
  const edit = (path, value) => panel.request('set', { store: panel.store('list').id, path, value })
  return { panel, list, edit }
}

test('each store leaves the past by itself, and the app with the last of them', async () => {
  const { panel, list } = await start()
  const theme = inTest(() => createStore('theme', { state: { dark: false } }))
  const steps = undoable(list)
  list.set('rows[0].text', 'first')
  theme.set('dark', true)
  const where = async () => {
    await panel.settle()
    return [panel.store('list').inPast, panel.store('theme').inPast, panel.rows('status')[0].travel]
  }
  await panel.request('travel', { entry: 0 })
  expect(await where()).toEqual([true, true, 0])
  steps.undo()
  expect(await where()).toEqual([false, true, 0])
  theme.set('dark', false)
  expect(await where()).toEqual([false, false, null])
})

test.each([
  [['rows', 0, 'text'], 'rows[0]'],
  [['tags', 1], 'tags[1]'],
  [['byId', 'a', 'n'], 'byId.a'],
  [['byId', 'a'], 'byId.a'],
])('in the past, an edit of %j is refused once the present has lost it', async (path, lost) => {
  const { panel, list, edit } = await start()
  list.setState({ rows: list.getState().rows.slice(1), tags: ['x'], byId: {} })
  const present = list.getState()
  await panel.request('travel', { entry: 0 })
  await expect(edit(path, 'edited')).rejects.toThrow(`no longer has "${lost}"`)
  expect(panel.store('list').inPast).toBe(true)
  await panel.request('travel', { entry: null })
  expect(list.getState()).toBe(present)
})

test('in the past, an edit follows a row that has moved and changed since', async () => {
  const { panel, list, edit } = await start()
  list.update(({ rows }) => void (rows.shift(), (rows[1].text = 'later')))
  await panel.request('travel', { entry: 0 })
  await edit(['rows', 2, 'text'], 'edited')
  expect(list.getState().rows.map(({ text }) => text)).toEqual(['b', 'edited'])
})
