import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { createModel, currentSource } from '../../../panel/model/model.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { answerOffline } from '../../../bridge/analysis/recordings/answer-offline.ts'
import { openRecording } from '../../../panel/model/recording-files.ts'
import { IMPORT_BYTES, importRecording } from '../../../bridge/analysis/recordings/import.ts'
import { fetchSource } from '../../../panel/values/source-text.ts'
import { asFile, open } from './as-file.ts'

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8')
const NAMES = ['recording-1', 'redux-history', 'redux-actions']
const recording = fixture('recording-1')
const changed = (change: (file: any) => void) => {
  const file = JSON.parse(recording)
  change(file)
  return JSON.stringify(file)
}

// The fixture is a file that users hold. It is never saved again: a change that breaks this test breaks their files.
test('a recording of format 1 opens whole', async () => {
  const opened = await open(recording)
  expect(opened.damaged).toBe(0)
  const written = Object.entries<{ rows: unknown[] }>(JSON.parse(recording).tables)
  for (const [name, { rows }] of written)
    expect(rowsOf(opened.tables, name as never), name).toHaveLength(rows.length)
  expect(rowsOf(opened.tables, 'timeline').map(({ action }) => action)).toContain('add')
  const cart = rowsOf(opened.tables, 'stores').find(({ name }) => name === 'cart')!
  expect(await fetchSource(cart.state, answerOffline(opened).request, 'copy')).toContain('"name": "Crème"')
})

describe.each(NAMES)('%s', (name) => {
  const text = fixture(name)
  const utf16 = (content: string) => Buffer.from(content, 'utf16le')
  const indented = JSON.stringify(JSON.parse(text), null, '\t')

  test.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['two byte-order marks', `\ufeff\ufeff${text}`],
    ['UTF-16', utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 and no mark', utf16(text)],
    ['big-endian UTF-16 and no mark', utf16(text).swap16()],
    ['CRLF', `${indented}\n`.replaceAll('\n', '\r\n')],
    ['CR', indented.replaceAll('\n', '\r')],
    [
      'escapes for all but ASCII',
      text.replace(/[^\0-~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`),
    ],
  ])('opens the same with %s', async (_, content) => {
    expect(await open(content)).toEqual(await open(text))
  })

  test('is called cut off, wherever it was cut', async () => {
    const bytes = Buffer.from(text.trim())
    const insideCharacter = bytes.indexOf('è') + 1
    for (const end of [
      insideCharacter,
      ...fc.sample(fc.integer({ min: 1, max: bytes.length - 1 }), { seed: 7, numRuns: 60 }),
    ]) {
      await expect(open(bytes.subarray(0, end))).rejects.toThrow('bug.json cannot be opened: it is cut off')
    }
  })
})

test.each([
  ['empty', ' \n', 'it is empty'],
  ['a web page', '<!doctype html>', 'it is not JSON'],
  [
    'other JSON',
    '{"name":"app","payload":"hello"}',
    'neither a Storelens recording nor an export of Redux DevTools',
  ],
  ['a list of numbers', '{"payload":[1,2]}', 'neither a Storelens recording nor'],
  ['broken JSON', '{"format": storelens}', 'its JSON is damaged'],
  ['compressed', gzipSync(recording), 'it is compressed'],
  ['in a code page', Buffer.from('{"a":"è"}', 'latin1'), 'not text in UTF-8 or UTF-16'],
  ['a PNG', readFileSync('extension/icons/16.png'), 'it is not a recording'],
  ['packed with xz', Buffer.from('fd377a585a000004e6d6b446020021', 'hex'), 'it is not a recording'],
  ['a video', Buffer.from('000000206674797069736f6d', 'hex'), 'it is not a recording'],
  ['binary after a bracket', Buffer.from('7bff8001c3', 'hex'), 'it is not a recording'],
  ['newer', changed((file) => (file.version = 3)), 'a newer Storelens saved it (format 3'],
  ['without a version', changed((file) => delete file.version), 'no valid format version'],
  ['without tables', changed((file) => delete file.tables), 'it is damaged'],
  ['half a Redux history', '{"actionsById":{}}', 'its actions or states are missing'],
])('a file that is %s is refused with the cause, and the open recording stays', async (_, content, cause) => {
  const model = createModel()
  await openRecording(model, asFile(recording, 'good.json'))
  await openRecording(model, asFile(content))
  expect(model.getState().message?.text).toContain(cause)
  expect(currentSource(model.getState())?.fileName).toBe('good.json')
})

test('a file past the limit is refused unread', async () => {
  const file = { name: 'huge.json', size: IMPORT_BYTES + 1, arrayBuffer: () => expect.unreachable() }
  await expect(importRecording(file)).rejects.toThrow('larger than the limit of 250 MB')
})

test('a damaged row is left out, and the panel says so', async () => {
  const model = createModel()
  await openRecording(model, asFile(changed((file) => (file.tables.timeline.rows[0].args = 5))))
  expect(currentSource(model.getState())?.notice).toBe('1 damaged part of the file left out')
})

test('what a later release adds to format 1 is passed over', async () => {
  const later = changed((file) => {
    file.tables.forecasts = { rows: [{ id: 1 }], omitted: 0 }
    file.replies.push({ command: 'forecast', input: {}, output: 1 })
  })
  expect(await open(later)).toEqual(await open(recording))
})

test('any mangled file opens and answers, or is refused with a cause of ours, and changes no prototype', async () => {
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(-1, 2 ** 53, '__proto__', JSON.parse('{"__proto__":{"polluted":1}}'), {
      type: 'array',
      ref: 1,
      size: 2 ** 52,
      entries: [],
    }),
    fc.constantFrom('$', '$["\\q"]', 'm', 'm[1]', 'l{', 'dx', 'r', '').map((code) => ({ $jsan: code })),
  )
  const before = Object.getOwnPropertyDescriptors(Object.prototype)
  const outcomes = { opened: 0, refused: 0 }
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...NAMES.map(fixture)),
      fc.array(fc.tuple(fc.array(fc.nat(), { minLength: 1, maxLength: 8 }), odd), {
        minLength: 1,
        maxLength: 3,
      }),
      async (text, edits) => {
        const file = JSON.parse(text)
        for (const [steps, value] of edits) {
          let holder = file
          for (const [at, step] of steps.entries()) {
            const keys = Object.keys(holder)
            const key = keys[step % keys.length] ?? 'added'
            if (at < steps.length - 1 && Object(holder[key]) === holder[key]) holder = holder[key]
            else {
              Object.defineProperty(holder, key, {
                value: structuredClone(value),
                enumerable: true,
                configurable: true,
              })
              break
            }
          }
        }
        const opened = await open(JSON.stringify(file)).catch((error: Error) => {
          expect(error.message).toMatch(/^storelens: bug\.json cannot be opened: (it|its|a) /)
          outcomes.refused++
        })
        if (!opened) return
        outcomes.opened++
        const { request } = answerOffline(opened)
        await request('search', { text: 'e' })
        for (const { state } of rowsOf(opened.tables, 'stores')) {
          await fetchSource(state, request, 'edit').catch((error: Error) =>
            expect(error.message).toMatch(/^storelens: /),
          )
        }
      },
    ),
    { seed: 7, numRuns: 1200 },
  )
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 40 }), async (bytes) => {
      await expect(open(bytes)).rejects.toThrow(/cannot be opened: its? /)
    }),
    { seed: 7, numRuns: 500 },
  )
  expect(Math.min(outcomes.opened, outcomes.refused)).toBeGreaterThan(100)
  expect(Object.getOwnPropertyDescriptors(Object.prototype)).toEqual(before)
})
