// What `run` and `watch` refuse before a browser starts, and how they judge pages and times.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { differencesOf, withoutVariations } from '../../cli/page-differences.ts'
import { judgeTimes } from '../../cli/print/steps.ts'
import { readFlow } from '../../cli/replay/flow.ts'
import { root } from '../../scripts/entries.js'
import { storelens } from './storelens.ts'

const folder = mkdtempSync(join(tmpdir(), 'storelens-cli-'))
beforeAll(() => void vi.stubEnv('CHROME_PATH', join(folder, 'no-chrome')))
afterAll(() => {
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

let files = 0
function file(content: string | Buffer, ending = 'json') {
  const path = join(folder, `${++files}.${ending}`)
  writeFileSync(path, content)
  return path
}
const FLOW = readFileSync(`${root}test/browser/fixtures/replayed/flow.json`, 'utf8')
const flow = file(FLOW)
const flowOf = (...steps: object[]) => file(JSON.stringify({ title: 'A', steps }))

test.each([
  ['no-chrome", which is not a program', ['run', flow]],
  ['no-chrome", which is not a program', ['watch', 'recorded.invalid']],
  ['needs the STEPS', ['run']],
  ['needs the URL', ['watch']],
  ['mcp takes nothing', ['mcp', 'x']],
  ['"app" is not the address', ['watch', 'app']],
  ['watch has no option --against', ['watch', 'recorded.invalid', '--against', flow]],
  ['--repeat has to be a whole number', ['run', flow, '--repeat', '1.5']],
  ['--throttle has to be a number from 1', ['run', flow, '--throttle', '0']],
  ['no such file', ['run', join(folder, 'none.json')]],
  ['no such file', ['run', join(folder, 'none.mjs')]],
  ['no such file', ['run', flow, '--against', join(folder, 'none.json')]],
  ['it holds the steps', ['run', flow, '--out', flow]],
  ['it is a folder', ['run', flow, '--out', folder]],
  ['is not a folder', ['run', flow, '--out', join(flow, 'a.json')]],
  ['not JSON, so it is not a flow', ['run', file('steps')]],
  ['it is cut off', ['run', file(FLOW.slice(0, 300))]],
  ["not a flow of Chrome's Recorder", ['run', file('{ "name": "app" }')]],
  ['it has no steps', ['run', flowOf()]],
  ['step 1 cannot be replayed', ['run', flowOf({ type: 'click' })]],
  ['a custom step', ['run', flowOf({ type: 'customStep', name: 'a', parameters: {} })]],
  ['never opens a page', ['run', flowOf({ type: 'keyDown', key: 'Tab' })]],
  ['has no `export default', ['run', file('export const run = () => {}', 'mjs')]],
  ['cannot be opened: broken', ['run', file('throw new Error("broken\\nin two lines")', 'mjs')]],
])('status 2, with one line: %s', async (cause, args) => {
  const { status, out, err } = await storelens(args)
  expect([status, out, err]).toEqual([2, '', expect.stringMatching(/^storelens: .*\n$/)])
  expect(err).toContain(cause)
})

test.each([
  ['with a BOM', Buffer.from(`\ufeff${FLOW}`)],
  ['with CRLF', Buffer.from(FLOW.replaceAll('\n', '\r\n'))],
  ['as UTF-16', Buffer.from(`\ufeff${FLOW}`, 'utf16le')],
])('a flow that is saved %s has the same steps', async (_, bytes) => {
  const names: string[] = []
  const page: any = { browser() {}, on() {} }
  await (
    await readFlow(file(bytes), {})
  )(page, async ({ name }) => void names.push(name))
  expect(names).toEqual([
    'setViewport',
    'navigate /',
    'click aria/Load',
    'click aria/Add',
    'change aria/Search',
  ])
})

test.each([
  ['a changed text', ['a', '1', 'z'], ['a', '2', 'z'], [{ before: ['1'], after: ['2'] }]],
  ['a text that has gone', ['a', 'b'], ['a'], [{ before: ['b'], after: [] }]],
  ['a text that is cut into two elements', ['Time: 3', 'z'], ['Time:', '3', 'z'], []],
  ['a clock that only one side knows of', ['at ‹varies› today'], ['at 12 today'], []],
  ['a clock that moves into its own element', ['at ‹varies› today'], ['at', '‹varies›', 'today'], []],
  ['a change beside a clock', ['‹varies›', '5'], ['7', '15'], [{ before: ['5'], after: ['15'] }]],
  [
    'a change in the text of a clock',
    ['5 at ‹varies›'],
    ['4 at ‹varies›'],
    [{ before: ['5 at ‹varies›'], after: ['4 at ‹varies›'] }],
  ],
])('pages with %s', (_, before, after, expected) => {
  expect(differencesOf(before, after)).toEqual(expected)
})

test('what differs between repeats is left out, to the word', () => {
  const repeats = [
    ['Order 17 is paid', 'Total 5', 'Saved'],
    ['Order 92 is paid', 'Total 5'],
    ['Order 3 is paid', 'Total 5'],
  ]
  const page = repeats.reduce(withoutVariations)
  expect(page).toEqual(['Order ‹varies› is paid', 'Total 5', '‹varies›'])
  expect(repeats.flatMap((repeat) => differencesOf(page, repeat))).toEqual([])
})

test.each([
  [[100, 120, 140], [50, 55, 60], 'down 54%'],
  [[100, 120, 140], [70, 80, 101], 'within the noise'],
  [[1, 1.1], [2, 2.1], 'within the noise'],
  [[100], [80], 'within the noise'],
  [[100], [200], 'up 100%'],
])('times of %j and then %j are %s', (before, after, words) => {
  expect(judgeTimes(before, after)).toBe(words)
})
