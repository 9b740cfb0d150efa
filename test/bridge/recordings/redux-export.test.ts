import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { answerOffline } from '../../../bridge/analysis/recordings/answer-offline.ts'
import { exportRecording } from '../../../bridge/analysis/recordings/export.ts'
import type { Opened } from '../../../bridge/analysis/recordings/format.ts'
import { parseValue } from '../../../panel/values/parse-value.ts'
import { fetchSource } from '../../../panel/values/source-text.ts'
import { open } from './as-file.ts'

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8')
const stateOf = async (opened: Opened) =>
  parseValue(
    await fetchSource(rowsOf(opened.tables, 'stores')[0]!.state, answerOffline(opened).request, 'copy'),
  )
const historyOf = (...states: string[]) =>
  `{"actionsById":{"0":{"action":{"type":"a"}}},"stagedActionIds":[${states.map(() => 0)}],"computedStates":[${states.map((state) => `{"state":${state}}`)}]}`

test('a whole history opens with its actions, times, diffs and last state', async () => {
  const opened = await open(fixture('redux-history'))
  expect(rowsOf(opened.tables, 'timeline').map(({ action, time, paths }) => [action, time, paths])).toEqual([
    ['@@INIT', 1900000000000, []],
    ['todos/add', 1900000001000, ['todos']],
    ['todos/toggle', 1900000002000, ['todos[0].done', 'tags', 'last']],
  ])
  expect(await stateOf(opened)).toStrictEqual({
    todos: [{ text: 'Crème brûlée', done: true }],
    since: new Date(0),
    tags: new Map([['a', new Set([1])]]),
    last: { text: 'Crème brûlée' },
  })
})

test('a history inside a payload opens the same', async () => {
  const history = fixture('redux-history')
  expect(await open(JSON.stringify({ payload: history }))).toEqual(await open(history))
})

test('a list of actions opens with the state before it, and says why it has no diffs', async () => {
  const opened = await open(fixture('redux-actions'))
  expect(rowsOf(opened.tables, 'timeline').map(({ action }) => action)).toEqual(['todos/add', 'todos/clear'])
  expect(await stateOf(opened)).toEqual({ todos: [] })
  expect(opened.notice).toContain('need the app’s reducers')
})

test('a row removed from the front of a list is one splice', async () => {
  const { tables } = await open(historyOf('[{"a":1},{"a":2},{"a":3}]', '[{"a":2},{"a":3}]'))
  expect(rowsOf(tables, 'timeline')[1]!.patches).toMatchObject([
    { op: 'splice', index: 0, before: { size: 1 }, after: { size: 0 } },
  ])
})

test('references that go in a circle or to a prototype lead nowhere', async () => {
  const state =
    '{"me":{"$jsan":"$.computedStates[0].state"},"up":{"$jsan":"$.__proto__.constructor"},"__proto__":{"x":1}}'
  expect(Object.entries((await stateOf(await open(historyOf(state)))) as object)).toEqual([
    ['me', '‹circular›'],
    ['up', undefined],
    ['__proto__', { x: 1 }],
  ])
})

test('a value that is nested too deeply is refused with the limit', async () => {
  await expect(open(historyOf('['.repeat(5000) + ']'.repeat(5000)))).rejects.toThrow('limit of 500 levels')
})

test('an imported history can be saved as a recording', async () => {
  const opened = await open(fixture('redux-history'))
  const { text } = await exportRecording({
    key: 'file',
    kind: 'recording',
    frame: 0,
    tables: opened.tables,
    ...answerOffline(opened),
  })
  expect(await stateOf(await open(text))).toStrictEqual(await stateOf(opened))
})
