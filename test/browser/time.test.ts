import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium as playwright } from 'playwright-core'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { rowsOf } from '../../bridge/protocol/tables.ts'
import { findChromium } from '../../scripts/chromium.js'
import { root } from '../../scripts/entries.js'
import { open } from '../bridge/recordings/as-file.ts'
import { launchChromium, serveSite, until, type Chromium, type Site } from './harness/index.ts'

const FIXTURE = 'test/browser/fixtures/time'
const BUILDS = {
  'React 19, minified': { mode: 'production', sourcemap: true },
  'React 18, in development': { react: 18 },
} as const

const sites: Record<string, Site> = {}
let chromium: Chromium
let folder: string

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'storelens-time-'))
  for (const [name, options] of Object.entries(BUILDS)) sites[name] = await serveSite(FIXTURE, options)
  chromium = await launchChromium({ extension: true })
  vi.spyOn(console, 'warn').mockImplementation(() => {})
})
afterAll(async () => {
  await Promise.all([chromium?.close(), ...Object.values(sites).map((site) => site.close())])
  await rm(folder, { recursive: true })
})

async function watch(page, address = sites['React 19, minified'].url) {
  const lens = await watchPage(page, { timeout: 200 })
  await page.goto(address)
  await page.waitForSelector('#signup')

  async function tables() {
    await lens.save(join(folder, 'saved.json'))
    return (await open(await readFile(join(folder, 'saved.json')))).tables
  }
  const rows = async (table) => rowsOf(await tables(), table) as any[]
  return {
    page,
    lens,
    tables,
    rows,
    /** The row of a step once it has its parts, and what the app's own clock says of them. */
    async step(kind: string, isWhole = (row) => row.parts) {
      await lens.clear()
      await page.evaluate('Object.assign(spent, { handlers: 0, render: 0, effects: 0 })')
      await (kind === 'move' ? page.hover('#move') : page.click(`#${kind}`))
      await page.waitForSelector(`#${kind}-done`)
      const row = await until(async () => (await rows('triggers')).find(isWhole))
      return { ...row, spent: await page.evaluate('spent') }
    },
  }
}

async function newPage() {
  const page = await chromium.browser.newPage()
  onTestFinished(() => page.close())
  return page
}

/** A busy machine only adds time, so a part has at least what the app spent there. The sum shows that none is there twice. */
function expectParts({ parts, spent, ms, settledMs }) {
  for (const part in spent) expect(parts[part], part).toBeGreaterThanOrEqual(spent[part] - 2)
  const sum = parts.handlers + parts.render + parts.effects + parts.browser
  // Event Timing rounds to 8 ms.
  if (ms !== undefined) expect(sum).toBeLessThan((settledMs ?? ms) + 10)
}

describe.each(Object.keys(BUILDS))('%s', (build) => {
  let app: Awaited<ReturnType<typeof watch>>
  beforeAll(async () => void (app = await watch(await chromium.browser.newPage(), sites[build].url)))
  afterAll(() => app.page.close())

  test.each([
    'quick',
    'handler',
    'flushed',
    'render',
    'effect',
    'cleanup',
    'layoutEffect',
    'layoutCleanup',
    'lifecycle',
  ])('the time of a click goes to the right part: %s', async (kind) => {
    const step = await app.step(kind)
    expect(step).toMatchObject({ event: 'click', ms: expect.any(Number) })
    expectParts(step)
  })

  test('a slow transition has the time to the next paint, and its own beside that', async () => {
    const step = await app.step('transition', (row) => row.settledMs)
    expectParts(step)
    expect(step.spent.render).toBeGreaterThan(700)
    expect(step.settledMs - step.ms).toBeGreaterThan(step.spent.render / 2)
  })

  test('a move, which has no entry of Event Timing, is timed until its render is painted', async () => {
    const step = await app.step('move')
    expect(step.event).toBe('mousemove')
    expectParts(step)
  })

  test('a timer’s slow frames are listed, and split where it rendered', async () => {
    const step = await app.step('timer', (row) => row.parts?.render > 100 && row.parts.effects > 100)
    expect([step.event, step.ms]).toEqual(['async', undefined])
    expectParts(step)
    const timer = { script: { invoker: 'TimerHandler:setTimeout', file: expect.stringMatching(/\.js$/) } }
    expect((await app.rows('slowFrames')).find(({ script }) => script?.ms >= 119)).toMatchObject({
      ...timer,
      trigger: step.id,
    })

    await app.lens.clear()
    await app.page.click('#idle')
    const isSlowScript = ({ script, trigger }) => script?.ms >= 119 && trigger === undefined
    expect(await until(async () => (await app.rows('slowFrames')).find(isSlowScript))).toMatchObject(timer)
  })

  test('slow layout is the browser’s', async () => {
    const { parts, ...step } = await app.step('layout')
    expectParts({ parts, ...step })
    expect(parts.browser).toBeGreaterThan(parts.handlers + parts.render + parts.effects)
  })
})

test('replies are linked to the submit and the action that waited for them, and a clock’s ticks are not', async () => {
  const app = await watch(await newPage(), `${sites['React 18, in development'].url}?ticking`)
  await until(() => app.page.$eval('form', (form) => form.dataset.ticks > 3))
  await app.page.click('#signup')
  await app.page.waitForSelector('.saved')
  await app.page.click('#order')
  await app.page.waitForSelector('.sent')

  // The browser lists a request a moment after its answer.
  await until(() => app.page.evaluate('performance.getEntries().some(({ name }) => name.endsWith("team"))'))
  const tables = await app.tables()
  const renders = rowsOf(tables, 'commits').flatMap((commit) => commit.renders)
  const repliesTo = (event: string) => {
    const triggers = rowsOf(tables, 'triggers')
    const { id } = triggers.find((row) => row.event === event)!
    return triggers
      .filter(({ replyTo }) => replyTo === id)
      .map((reply) => renders.filter(({ trigger }) => trigger === reply.id).flatMap(({ causes }) => causes))
      .map((causes) => causes.map(({ action, hook }) => action ?? ['saving', 'user', 'ticks'][hook!]))
  }
  // A tick may share a commit with a reply.
  const withoutTicks = (replies) =>
    replies.map((states) => states.filter((state) => state !== 'ticks').join())
  expect(withoutTicks(repliesTo('submit')).join(',').split(',').sort()).toEqual(['saving', 'user'])
  expect(withoutTicks(repliesTo('click'))).toEqual(['send'])
})

describe('no time is given, and a note says why', () => {
  async function expectUntimed(app, words: string) {
    const { interactions, notes } = await app.lens.report()
    expect(interactions.at(-1)).toMatchObject({ event: 'click', ms: null, settledMs: null, time: null })
    expect(notes).toContainEqual(expect.stringContaining(words))
  }

  test('in a browser that has none of the APIs', async () => {
    const page = await newPage()
    await page.evaluateOnNewDocument('delete window.PerformanceObserver')
    const app = await watch(page)
    await page.click('#quick')
    await expectUntimed(app, 'neither Event Timing nor')
  })

  test('in a hidden tab', async () => {
    const app = await watch(await newPage())
    await (await newPage()).bringToFront()
    await until(() => app.page.evaluate('document.hidden'))
    await app.page.evaluate('quick.click()')
    await expectUntimed(app, 'hidden')
  })

  test('under Playwright’s clock, whether it came before or after the watching', async () => {
    const browser = await playwright.launch({ executablePath: await findChromium() })
    onTestFinished(() => browser.close())
    for (const isFirst of [true, false]) {
      const page = await browser.newPage()
      if (isFirst) await page.clock.install()
      const app = await watch(page)
      if (!isFirst) await page.clock.install()
      await page.click('#quick')
      await page.clock.fastForward('10:00')
      await expectUntimed(app, 'clock was faked')
    }
  })
})

describe('a trace has the Storelens track, with real names and lines in a minified build', () => {
  async function traced(page, steps: () => Promise<unknown>) {
    await page.tracing.start({ categories: ['devtools.timeline'] })
    await steps()
    const { traceEvents } = JSON.parse(Buffer.from(await page.tracing.stop()).toString())
    return traceEvents.map(({ args }) => args?.data).filter((data) => data?.trackGroup === 'Storelens')
  }

  async function expectTrack(entries) {
    const source = (await readFile(join(root, FIXTURE, 'main.tsx'), 'utf8')).split('\n')
    const line = source.findIndex((text) => text.includes('setCount(count + 1)')) + 1
    const { Interactions, Updates, Lines, Wakes } = Object.fromEntries(entries.map((one) => [one.track, one]))
    expect(Interactions.message).toBe('click button "render"')
    expect(Updates.message).toMatch(/^(count|state 1) → Slow$/)
    expect(Lines.message).toMatch(new RegExp(`main\\.tsx:${line}: count → Slow$`))
    expect(Wakes.message).toBe('Slow: 1 render')
    // In microseconds.
    expect(Wakes.end - Wakes.start).toBeGreaterThan(119_000)
    expect([Interactions.start <= Wakes.start, Wakes.end <= Interactions.end]).toEqual([true, true])
  }

  test('with watchPage', async () => {
    const app = await watch(await newPage())
    await app.lens.report()
    await expectTrack(await traced(app.page, () => app.step('render')))
  })

  test('with the DevTools panel, and nothing before that is opened', async () => {
    const page = await newPage()
    await page.goto(sites['React 19, minified'].url)
    const click = (kind) => page.click(`#${kind}`).then(() => page.waitForSelector(`#${kind}-done`))
    expect(await traced(page, () => click('effect'))).toEqual([])

    const panel = await chromium.openPanel(page)
    await panel.show('Renders')
    await page.bringToFront()
    await click('quick')
    await panel.waitFor('main.tsx')
    const entries = await traced(page, async () => {
      await click('render')
      await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))')
    })
    await expectTrack(entries)
  })
})
