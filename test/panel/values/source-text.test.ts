import { createStore } from 'storelens'
import { expect, test } from 'vitest'
import type { Branch } from '../../../bridge/protocol/value.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { parseValue } from '../../../panel/values/parse-value.ts'
import { fetchSource } from '../../../panel/values/source-text.ts'
import { inTest } from '../../bridge/agent/in-test.ts'
import { startLiveModel } from '../live-model.ts'

async function textOf(value: unknown, purpose: 'copy' | 'edit') {
  inTest(() => createStore('box', { state: { value } }))
  const { tables, request } = await startLiveModel({ redact: ['password'] }).settled()
  return fetchSource((rowsOf(tables, 'stores')[0]!.state as Branch).entries[0]![1], request, purpose)
}

test('plain data is copied as JSON, however far it goes past its preview', async () => {
  const data = {
    rows: Array.from({ length: 3000 }, (_, id) => ({ id, a: { b: { c: [id] } } })),
    text: 'é"\n'.repeat(90_000),
  }
  expect(await textOf(data, 'copy')).toBe(JSON.stringify(data, null, 2))
})

test.each(['copy', 'edit'] as const)('the text for %s reads back as the same value', async (purpose) => {
  const shared = { n: -0 }
  const data = [
    undefined,
    NaN,
    5n,
    new Date(1),
    new Date(NaN),
    /a\/b/g,
    new Map([[{ k: 1 }, new Set([1])]]),
    shared,
    shared,
  ]
  expect(parseValue(await textOf(data, purpose))).toStrictEqual(data)
})

const loop: Record<string, unknown> = {}
loop.self = loop

test.each([
  ['a hidden value', { password: 'hunter2' }, '‹redacted›'],
  ['a function', { run() {} }, 'ƒ run()'],
  ['a cycle', loop, '‹circular›'],
  ['an instance', { at: new (class Point {})() }, 'Point'],
])(
  'what holds %s is not offered for editing, because saving it would destroy that',
  async (_, value, word) => {
    await expect(textOf(value, 'edit')).rejects.toThrow(`holds ${word}, which cannot be typed`)
  },
)

test('a copy describes what it cannot hold', async () => {
  expect(JSON.parse(await textOf({ password: 'hunter2', loop }, 'copy'))).toEqual({
    password: '‹redacted›',
    loop: { self: '‹circular›' },
  })
})

test('one object reached in a billion ways is refused, not written out', async () => {
  let shared: object = {}
  for (let level = 0; level < 30; level++) shared = { a: shared, b: shared }
  await expect(textOf(shared, 'edit')).rejects.toThrow('more than 100,000 characters')
})
