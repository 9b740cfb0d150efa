import { existsSync } from 'node:fs'
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import puppeteer from 'puppeteer-core'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { root } from '../../../scripts/entries.js'
import { serveSite, type Site } from '../harness/index.ts'
import { serveFolder } from '../harness/site.ts'
import { buildCommand, REPLAYED, start, writeFlow, writeHiddenChrome } from './command.ts'

let site: Site, command: string, folder: string
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'storelens-run-'))
  site = await serveSite(REPLAYED, { mode: 'production', sourcemap: true })
  command = await buildCommand()
  await writeHiddenChrome(folder)
})
afterAll(() => Promise.all([site?.close(), rm(folder, { recursive: true })]))

const begin = (...args: string[]) =>
  start(command, args, { cwd: folder, env: { CHROME_PATH: join(folder, 'chrome') } })
const storelens = (...args: string[]) => begin(...args).ended
const flat = (text: string) => text.replace(/\s+/g, ' ')
const read = (name: string) => readFile(join(folder, name), 'utf8')

async function runFlow(query: string, ...args: string[]) {
  await writeFlow(join(folder, 'flow.json'), query)
  return storelens('run', 'flow.json', '--url', site.url, ...args)
}

async function expectNoBrowser() {
  const pid = Number(await read('pid'))
  expect(() => process.kill(pid, 0)).toThrow('ESRCH')
}

describe("a flow of Chrome's Recorder", () => {
  let first
  beforeAll(async () => {
    first = await runFlow('fault&visit', '--out', 'faulty.json', '--repeat', '2')
  })

  test('it shows its progress, and prints the findings and each step', async () => {
    expect(first.status, first.err).toBe(0)
    expect(first.err).toMatch(/^Run 2 of 2, step 4 click aria\/Add: \d+ renders$/m)
    expect(first.out).toMatch(/main\.tsx:\d+:\d+\s+equal-prop: \d+ wasted renders of Row, .* ms/)
    expect(first.out).toMatch(/4 click aria\/Add +\d+ +[\d.]+ ms \(\d+–\d+\)/)
    const again = await storelens('report', 'faulty.json')
    expect(flat(again.out)).toBe(flat(first.out).replace('flow.json', 'faulty.json'))
    await expectNoBrowser()
  })

  test('a step waits for its replies and its debounce, and what varies by itself is left out', async () => {
    const { steps } = JSON.parse((await storelens('report', 'faulty.json', '--json')).out)
    expect(steps[2].page).toEqual(
      expect.arrayContaining(['Hello Ada', 'Salt 29', 'Visit ‹varies›', 'Stamp ‹varies› here']),
    )
    expect(steps[4].page).toEqual(expect.arrayContaining(['[Search: Tea]', '1 in the basket', 'Tea 27']))
    expect(steps[4].page.join()).not.toMatch(/Salt|Hidden/)
  })

  test('a true cure passes, with its gain shown', async () => {
    const { status, out } = await runFlow(
      'visit',
      '--against',
      'faulty.json',
      '--same-page',
      '--out',
      'cured.json',
    )
    expect(status, out).toBe(0)
    expect(out).toMatch(/^Renders: \d+ → \d+, down \d+%\.\nTime: /)
    expect(flat(out)).toMatch(/Gone \S+ equal-prop: \d+ renders of Row .*Passed .* The page is the same\./)

    const back = await storelens('report', 'faulty.json', '--against', 'cured.json', '--format', 'markdown')
    expect(back.status).toBe(1)
    expect(back.out).toMatch(
      /^\| 4 click aria\/Add \| \d+ → \d+ \|.*### New\n\n- `\S*main\.tsx.*### Failed/ms,
    )
  })

  test('a memo that makes a label go stale fails under --same-page, with the step and both texts', async () => {
    await writeFile(join(folder, 'baseline.json'), (await storelens('report', 'faulty.json', '--json')).out)
    const { status, out } = await runFlow(
      'stale&visit',
      '--against',
      'baseline.json',
      '--same-page',
      '--out',
      'stale.json',
    )
    expect([status, flat(out).split('Differences on the page ')[1]]).toEqual([
      1,
      expect.stringMatching(
        /^After step 4 click aria\/Add old: `1 in the basket` new: `0 in the basket` Failed/,
      ),
    ])
    const unasked = await storelens('report', 'stale.json', '--against', 'baseline.json')
    expect([unasked.status, unasked.out]).toEqual([0, expect.stringContaining('0 in the basket')])
  })
})

describe('a module', () => {
  const STEPS = `export default async function (page, step) {
    console.log('chatter')
    await step('load', () => page.click('#load'))
    await step('sign in', () => page.type('#password', 'hunter2'))
    await step('add', () => page.click('#add'))
  }`

  test('its steps are marked, secrets stay in the page, and a baseline of the first release passes', async () => {
    await writeFile(join(folder, 'steps.mjs'), STEPS)
    const { status, out, err } = await storelens(
      ...[
        'run',
        'steps.mjs',
        '--url',
        `${site.url}?fault`,
        '--json',
        '--out',
        'module.json',
        '--redact',
        'token',
      ],
      ...['--against', `${root}test/cli/fixtures/baseline-1.json`],
    )
    expect([status, flat(err)]).toEqual([0, expect.stringMatching(/chatter.*Passed against/)])
    const { steps } = JSON.parse(out)
    expect(steps.map(({ name }) => name)).toEqual(['open the page', 'load', 'sign in', 'add', 'the end'])
    expect(steps[3].page).toEqual(
      expect.arrayContaining(['[Password: ‹redacted›]', 'Token ‹redacted›', 'Stamp ‹varies› here']),
    )
    expect(await read('module.json')).not.toMatch(/hunter2|4711-secret/)
  })

  test('a step that cannot be done is named', async () => {
    await writeFile(
      join(folder, 'wrong.mjs'),
      STEPS.replace("click('#load')", "locator('#none').setTimeout(50).click()"),
    )
    const { status, err } = await storelens('run', 'wrong.mjs', '--url', `${site.url}?still`)
    expect([status, err]).toEqual([
      2,
      expect.stringMatching(/\nstorelens: step 1 \(load\) could not be done: .*#none.*\n$/),
    ])
  })
})

describe('a failure gives one line, and leaves no browser and no file', () => {
  async function expectFailure({ status, out, err }, cause: RegExp) {
    const lines = err.split('\n').filter((line) => line && !line.startsWith('Step '))
    expect([status, out, lines]).toEqual([2, '', [expect.stringMatching(cause)]])
    expect((await readdir(folder)).filter((name) => /never|\.tmp$/.test(name))).toEqual([])
    await expectNoBrowser()
  }

  test('a step that times out', async () => {
    const missing = {
      type: 'click',
      selectors: [['aria/Pay'], ['#pay']],
      offsetX: 1,
      offsetY: 1,
      timeout: 100,
    }
    await writeFlow(join(folder, 'late.json'), 'still', [missing])
    const result = await storelens('run', 'late.json', '--url', site.url, '--out', 'never.json')
    await expectFailure(result, /^storelens: step 6 \(click aria\/Pay\) .* aria\/Pay or #pay within 0.1 s\.$/)
  })

  test('no server', async () => {
    const gone = await serveFolder(await mkdtemp(join(folder, 'site-')))
    await gone.close()
    await writeFlow(join(folder, 'flow.json'), '')
    await expectFailure(
      await storelens('run', 'flow.json', '--url', gone.url),
      /step 2 .* no server answers there/,
    )
    await expectFailure(await storelens('watch', gone.url), /no server answers there/)
  })

  test('Ctrl+C', async () => {
    await writeFile(join(folder, 'endless.mjs'), 'export default () => new Promise(() => {})')
    const { child, printed, ended } = begin('run', 'endless.mjs', '--url', site.url, '--out', 'never.json')
    await vi.waitFor(() => expect(printed.err).toContain('Step 0'), 60_000)
    child.kill('SIGINT')
    await expectFailure(await ended, /^storelens: interrupted\.$/)
  })
})

test.each([
  ['Ctrl+C', async (child) => child.kill('SIGINT')],
  ['the close of the window', (_, page) => page.close({ runBeforeUnload: true })],
])('watch reports at %s', async (name, end) => {
  const { child, printed, ended } = begin('watch', `${site.url}?fault&still`, '--out', `${name}.json`)
  await vi.waitFor(() => expect(printed.err).toContain('Watching'), 60_000)
  // The person's part is played over a second connection to the browser.
  const profile = /--user-data-dir=(\S+)/.exec(await read('flags'))![1]
  const [port] = (await readFile(join(profile, 'DevToolsActivePort'), 'utf8')).split('\n')
  const browser = await puppeteer.connect({ browserURL: `http://127.0.0.1:${port}`, defaultViewport: null })
  const [page] = await browser.pages()
  await page.locator('#load').click()
  await page.waitForSelector('li')
  await page.click('#add')
  await end(child, page)

  const { status, out, err } = await ended
  expect([status, err]).toEqual([0, expect.stringMatching(/^Watching .*\n$/)])
  expect(out).toMatch(/main\.tsx:\d+:\d+\s+equal-prop: \d+ wasted renders of Row[^]*click button "Add"/)
  expect(out).not.toContain('still rendering')
  expect(existsSync(join(folder, `${name}.json`))).toBe(true)
  await expectNoBrowser()
})
