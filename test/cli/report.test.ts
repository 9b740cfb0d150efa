import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { afterAll, describe, expect, test } from 'vitest'
import { IMPORT_BYTES } from '../../bridge/analysis/recordings/import.ts'
import { buildReport } from '../../bridge/analysis/report/report.ts'
import { printInteractions } from '../../cli/print/interactions.ts'
import { createPrinter } from '../../cli/print/text.ts'
import { root } from '../../scripts/entries.js'
import { recording } from './recording.ts'
import { storelens } from './storelens.ts'

const folder = mkdtempSync(join(tmpdir(), 'storelens-cli-'))
afterAll(() => rmSync(folder, { recursive: true }))

let files = 0
function file(content: string | Buffer | object) {
  const path = join(folder, `${++files}.json`)
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  )
  return path
}
const fixture = (name: string) => `${root}test/bridge/recordings/fixtures/${name}.json`
const report = (...args: string[]) => storelens(['report', ...args])
const flat = (text: string) => text.replace(/\s+/g, ' ')
const usual = file(recording({ clicks: 10 }))

test('it prints the findings with their lines, and then the interactions', async () => {
  const { status, out, err } = await report(usual)
  expect([status, err]).toEqual([0, ''])
  expect(flat(out)).toContain('1 finding in 40 renders and 10 interactions.')
  expect(out).toMatch(/^ 1\. src\/Basket\.tsx:31:9\n {4}equal-prop: 30 wasted renders of Row\n.*`style`/m)
  expect(out.split('Interactions, oldest first\n\n')[1]).toBe(
    '  click button "Add", 10 times: 40 renders, 30 wasted, up to 24 ms to paint\n' +
      '      Basket set `count` at src/Basket.tsx:12:9\n',
  )
})

test('it says which hook call woke a component, where the time went, and what changed', () => {
  const print = (interaction: object) => {
    let out = ''
    printInteractions(createPrinter({ out: (text) => (out += text), colour: false, width: 200 }), [
      interaction as any,
    ])
    return out
  }
  const via = { hook: 'useLocation', at: { file: 'nav.tsx', line: 38, column: 3 } }
  const time = { handlers: 2, render: 310, effects: 14, browser: 40 }
  const renders = [true, false].map((changed) => ({
    component: 'Nav',
    causes: [{ kind: 'external', via }],
    changed,
  }))
  expect(
    print({ event: 'click', target: 'a', ms: 24, settledMs: 380, time, renders }).split('\n').slice(3),
  ).toEqual([
    '  click a: 2 renders, 1 changed the page, 24 ms to paint, done after 380 ms',
    '      Nav was woken by `useLocation()` at nav.tsx:38:3',
    '      Time: handlers 2.0 ms, render 310 ms, effects 14 ms, browser 40 ms',
    '',
  ])
})

test.each([
  [24, true],
  [240, false],
  [undefined, false],
])('an app that paints after %s ms is told that it is fast: %s', async (ms, fast) => {
  const timed = recording({ clicks: 2 })
  timed.tables.triggers.rows[1].ms = ms
  const { out } = await report(file(timed))
  expect([out.includes('The app is fast'), out.includes('Seen in: click button "Add"')]).toEqual([fast, true])
})

test('lines fit the width, but a place stays whole', async () => {
  const path = 'src/a folder with spaces/and a name that is longer than the terminal is wide.tsx'
  const { out } = await storelens(['report', file(recording({ file: path }))], { width: 50 })
  const long = out.split('\n').filter((line) => line.length > 50 && !line.includes(folder))
  expect(long.map((line) => line.trim())).toEqual([`1. ${path}:31:9`, `${path}:12:9`])
})

test('--json prints the report alone', async () => {
  const { out, err } = await report(usual, '--json')
  expect([JSON.parse(out), err]).toEqual([buildReport(recording({ clicks: 10 }).tables), ''])
})

test("colour adds nothing but colour, and a page's text cannot add any", async () => {
  const name = 'Row\x1b[2J\x1b]8;;x\x07\x9b31m\r\n\u202eend'
  const hostile = recording({ name, file: `${name}.tsx` })
  hostile.tables.triggers.rows[0].target = name
  const path = file({ ...hostile, notes: [name] })
  const runs = [[path], [path, '--json'], [path, '--against', usual], [`${path}${name}`], [path, `--${name}`]]
  for (const args of runs) {
    const { out, err } = await report(...args)
    expect(out + err).toContain('Row\\u001b[2J')
    expect((out + err).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u)
  }
  expect(JSON.parse((await report(path, '--json')).out).findings[0].components).toEqual([name])

  const [plain, coloured] = [await report(path), await storelens(['report', path], { colour: true })]
  expect(coloured.out).not.toBe(plain.out)
  expect(stripVTControlCharacters(coloured.out)).toBe(plain.out)
})

describe('--against', () => {
  test.each([
    ['the same', { clicks: 10 }, [], 0, 'Passed against .*: 1 unchanged'],
    ['a line that moved', { clicks: 10, line: 77 }, [], 0, '1 unchanged'],
    ['more renders', { clicks: 11 }, [], 1, 'Worse src/Basket.tsx:31:9 .* up from 30 \\(\\+10%\\).*Failed'],
    ['more, at the tolerance', { clicks: 11 }, ['--tolerance', '10'], 0, '1 within the tolerance'],
    ['more, past the tolerance', { clicks: 11 }, ['--tolerance=9.9%'], 1, '1 worse'],
    ['fewer renders', { clicks: 9 }, [], 0, 'Better .* down from 30'],
    ['a mended fault', { wasted: false }, [], 0, 'Gone src/Basket.tsx:31:9 .* 1 gone'],
    ['another component', { name: 'Cell' }, ['--tolerance', '1000'], 1, 'New .* of Cell .* 1 new, 1 gone'],
    ['another file', { file: 'src/Cart.tsx', clicks: 11 }, [], 1, 'New src/Cart.tsx:31:9'],
    ['a file that was renamed', { file: 'src/Cart.tsx', clicks: 10 }, [], 0, 'Uncovered.* src/Cart.tsx:31:9'],
  ])('%s', async (_, now, flags, status, text) => {
    const json = file((await report(usual, '--json')).out)
    for (const baseline of [usual, json]) {
      const result = await report(file(recording(now)), '--against', baseline, ...flags)
      expect([result.status, flat(result.out)]).toEqual([status, expect.stringMatching(text)])
    }
  })

  test.each([
    ['http://localhost:1/assets/index-B_x-Yz12.js', 'https://ci.test/assets/index-9aQwErTy.js?v=2', 0],
    ['http://a/js/main.3f2a1b9c.chunk.js', 'http://a/js/main.77aa00ff.chunk.js', 0],
    ['http://a/app/page-0123456789abcdef.js', 'http://a/app/page-fedcba9876543210.js', 0],
    ['http://a/user-settings-B_x0Yz12.js', 'http://a/user-profile-B_x0Yz12.js', 1],
    ['node_modules/.pnpm/ui@1.0.0/node_modules/ui/a.js', 'node_modules/ui/a.js', 0],
    ['src\\Basket.tsx', 'src/Basket.tsx', 0],
  ])('from %s to %s, %i findings have gone', async (before, after, gone) => {
    const [old, now] = [before, after].map((path) => file(recording({ file: path })))
    expect((await report(now, '--against', old)).out.match(/^Gone/gm) ?? []).toHaveLength(gone)
  })

  test('with --json, the report is alone on stdout and the status still gates', async () => {
    const worse = file(recording({ clicks: 11 }))
    const { status, out, err } = await report(worse, '--json', '--against', usual)
    expect([status, out, err]).toEqual([
      1,
      (await report(worse, '--json')).out,
      expect.stringContaining('Failed'),
    ])
  })

  test.each([
    ['dropped renders', { unlisted: 7 }, []],
    ['renders with no verdict', { unjudged: 7 }, []],
    ['commits that could not be read', { guessing: true }, []],
    [
      'a document that went away',
      {},
      ['/a went away, or stopped answering, before it had sent its last renders.'],
    ],
  ])('with %s it never passes, and a finding still fails', async (_, lost, notes) => {
    const statusOf = async (clicks: number) => {
      const lacking = { ...recording({ clicks }), notes }
      Object.assign(lacking.tables.renderStatus.rows[0], lost)
      const { status, out } = await report(file(lacking), '--against', usual)
      return [status, out.match(/^(Failed|Not decided) against/m)?.[1]]
    }
    expect([await statusOf(10), await statusOf(11)]).toEqual([
      [2, 'Not decided'],
      [1, 'Failed'],
    ])
  })

  test('it leads with the totals', async () => {
    const { out } = await report(file(recording({ clicks: 10, wasted: false })), '--against', usual)
    expect(out.split('\n')[0]).toBe('Renders: 40 → 10, down 75%.')
  })

  test('a baseline has a version, and works without its interactions', async () => {
    const { interactions, ...slim } = JSON.parse((await report(usual, '--json')).out)
    expect([slim.version, interactions.length]).toEqual([2, 10])
    const statusOf = async (clicks: number) =>
      (await report(file(recording({ clicks })), '--against', file(slim))).status
    expect([await statusOf(10), await statusOf(11)]).toEqual([0, 1])
  })

  test("in Markdown, a page's text stays text", async () => {
    const name = '<img src=x> [a](b) @all #1 www.a.b'
    const { out } = await report(file(recording({ name })), '--against', usual, '--format', 'markdown')
    expect(out).toContain('of \\<img src=x\\> \\[a\\](b) @&#8203;all #&#8203;1 www.&#8203;a.b**')
  })

  test('a baseline that PowerShell redirected is read', async () => {
    const { out } = await report(usual, '--json')
    const baseline = file(Buffer.from(`\ufeff${out.replaceAll('\n', '\r\n')}`, 'utf16le'))
    expect((await report(usual, '--against', baseline)).status).toBe(0)
  })
})

describe('a file with no renders does not pass for a clean one', () => {
  const without = (status: object) => {
    const empty = recording({ clicks: 0 })
    Object.assign(empty.tables.renderStatus.rows[0], status)
    return file(empty)
  }

  test.each([
    ['an export of Redux DevTools', fixture('redux-history')],
    ['an export of Redux DevTools', fixture('redux-actions')],
    ['had no React', without({ react: 'none' })],
    ['another React', without({ react: 'unreadable' })],
    ['paused', without({ paused: true })],
  ])('%s', async (cause, path) => {
    const { status, out } = await report(path)
    expect([status, flat(out)]).toEqual([0, expect.stringContaining(cause)])
    expect(out).not.toContain('no findings')
    const json = (await report(path, '--json')).out
    expect(JSON.parse(json).notes).toEqual([expect.stringContaining(cause)])
    for (const args of [
      [path, '--against', usual],
      [usual, '--against', path],
    ]) {
      expect(await report(...args)).toEqual({ status: 2, out: '', err: expect.stringContaining(cause) })
    }
  })

  test('steps that rendered nothing', async () => {
    expect(flat((await report(without({}))).out)).toContain('nothing rendered')
    expect((await report(without({}), '--against', file(recording({ wasted: false })))).status).toBe(2)
    expect((await report(without({}), '--against', without({}))).status).toBe(0)
  })
})

test('what a recording lacks is said', async () => {
  const lacking = recording({ clicks: 2 })
  lacking.tables.commits.rows[0].renders = 'damaged'
  Object.assign(lacking.tables.renderStatus.rows[0], { unlisted: 7, otherRenderers: ['three'] })
  const { out } = await report(file({ ...lacking, notes: ['It missed the start.'] }))
  for (const note of ['missed the start', '1 damaged part', 'no room for 7', 'three are not listed']) {
    expect(flat(out)).toContain(note)
  }
})

test('a damaged recording is not compared, since a finding may have gone with the damage', async () => {
  const damaged = recording({ clicks: 10 })
  damaged.tables.commits.rows[0].renders[1].name = null
  expect(await report(file(damaged), '--against', usual)).toEqual({
    status: 2,
    out: '',
    err: expect.stringContaining('1 damaged part'),
  })
})

test("it leads with a tester's note, and with a failed action and its mapped stack", async () => {
  const failed = recording()
  const error = { type: 'error', ref: 1, size: 0, entries: [], text: 'TypeError: no card' }
  const call = {
    time: 1,
    kind: 'call',
    source: 'cart',
    action: 'pay',
    args: [],
    paths: [],
    patches: [],
    patchCount: 0,
  }
  const frame = (name, file, library) => ({
    name,
    place: { file, line: 7, column: 3 },
    library,
    mapped: true,
  })
  const frames = [
    frame('charge', 'src/pay.ts', null),
    frame('run', 'node_modules/a/a.js', 'a'),
    frame('', 'src/cart.ts', null),
  ]
  failed.tables.timeline = {
    rows: [20, 21].map((id) => ({ id, ...call, status: 'failed', error })),
    omitted: 0,
  }
  failed.tables.errorStacks = { rows: [20, 21].map((id) => ({ id, frames })), omitted: 0 }
  const { out } = await report(file({ ...failed, testerNote: 'Pay does nothing.\nTwice.' }))
  expect(flat(out)).toContain(
    "The tester's note Pay does nothing. Twice. Failed actions `cart.pay`, 2 times: TypeError: no card " +
      'at charge src/pay.ts:7:3 in a at src/cart.ts:7:3 Findings',
  )
})

test('a recording of the first release opens', async () => {
  const { status, out } = await report(fixture('recording-1'))
  expect([status, flat(out)]).toEqual([0, expect.stringMatching(/7 renders.*App heard `cart.add`/)])
})

describe('status 2, with one line that names the cause', () => {
  const huge = file('')
  truncateSync(huge, IMPORT_BYTES + 1)
  const json = file({ interactions: [], findings: [], omitted: 0 })

  test.each([
    ['a command is missing', []],
    ['no command "show"', ['show', usual]],
    ['needs the FILE', ['report']],
    ['is a second', ['report', usual, usual]],
    ['no option --jsno', ['report', usual, '--jsno']],
    ['--json takes no value', ['report', usual, '--json=yes']],
    ['--against needs a value', ['report', usual, '--against']],
    ['--against needs a value', ['report', usual, '--against', '--json']],
    ['--against is given twice', ['report', usual, '--against', usual, '--against', usual]],
    ['it is "-5"', ['report', usual, '--against', usual, '--tolerance', '-5']],
    ['it is "1,5"', ['report', usual, '--against', usual, '--tolerance', '1,5']],
    ['--tolerance needs --against', ['report', usual, '--tolerance', '5']],
    ['--same-page needs --against', ['report', usual, '--same-page']],
    ['has no steps', ['report', usual, '--against', usual, '--same-page']],
    ['report has no option --repeat', ['report', usual, '--repeat', '2']],
    ['text, markdown or json', ['report', usual, '--format', 'html']],
    ['format 3', ['report', usual, '--against', file({ version: 3, findings: [] })]],
    ['"interactions" is damaged', ['report', usual, '--against', file({ findings: [], interactions: [1] })]],
    ['no such folder', ['report', usual, '--maps', join(folder, 'none')]],
    ['no such file', ['report', join(folder, 'none')]],
    ['no such file', ['report', usual, '--against', join(folder, 'none')]],
    ['it is a folder', ['report', folder]],
    ['it is empty', ['report', file('')]],
    ['it is cut off', ['report', file(readFileSync(usual).subarray(0, 500))]],
    ['neither a Storelens recording', ['report', file({ name: 'app' })]],
    ['Update Storelens', ['report', file({ ...recording(), version: 3 })]],
    ['limit of 250 MB', ['report', huge]],
    ['the output of --json', ['report', json]],
    ['finding 1 is damaged', ['report', usual, '--against', file({ findings: [{ fault: 1 }] })]],
  ])('%s', async (cause, args) => {
    const { status, out, err } = await storelens(args)
    expect([status, out, err]).toEqual([2, '', expect.stringMatching(/^storelens: .*\n$/)])
    expect(err).toContain(cause)
  })
})

test('--help states the size limit, and --version is the package’s', async () => {
  const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'))
  expect(await storelens(['--version'])).toEqual({ status: 0, out: `${version}\n`, err: '' })
  expect(await report('--help')).toEqual({ status: 0, out: expect.stringContaining('250 MB'), err: '' })
})
