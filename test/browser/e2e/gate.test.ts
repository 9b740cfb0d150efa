import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { chromium as playwright } from 'playwright-core'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { findChromium } from '../../../scripts/chromium.js'
import { open } from '../../bridge/recordings/as-file.ts'
import { storelens } from '../../cli/storelens.ts'
import { launchChromium, serveSite, type Chromium, type Panel, type Site } from '../harness/index.ts'
import { placeOf, stepsOf, untimed, WATCHED } from './watched-app.ts'

const BUTTONS =
  'equal-prop new-function equal-children context wide-subscription fresh-selection derived-state parent remount changing-key'

let faults: Site, watched: Site, chromium: Chromium, browser, folder: string
beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'storelens-gate-'))
  faults = await serveSite('test/browser/fixtures/faults', { sourcemap: true })
  watched = await serveSite(WATCHED, { sourcemap: true })
  chromium = await launchChromium({ extension: true })
  browser = await playwright.launch({ executablePath: await findChromium() })
})
afterAll(async () => {
  await Promise.all([faults, watched, chromium, browser].map((each) => each?.close()))
  await rm(folder, { recursive: true })
})

async function steps(page, address = faults.url, buttons = BUTTONS) {
  await page.goto(address)
  await page.waitForSelector('#root button')
  for (const id of buttons.split(' ')) await page.click(`#${id}`)
}

async function recordSteps(name: string, address?: string, buttons?: string) {
  const page = await browser.newPage()
  const lens = await watchPage(page)
  await steps(page, address, buttons)
  const [report, file] = [await lens.report(), join(folder, `${name}.json`)]
  await lens.save(file)
  await page.close()
  return { report, file }
}

describe('ten runs give the same findings and counts, and pass against each other', () => {
  let first
  beforeAll(async () => {
    first = await recordSteps('1')
  })

  test.each([2, 3, 4, 5, 6, 7, 8, 9, 10])('run %i', async (run) => {
    const { report, file } = await recordSteps(`${run}`)
    expect(report.findings.length).toBeGreaterThan(5)
    expect([untimed(report), stepsOf(report)]).toEqual([untimed(first.report), stepsOf(first.report)])
    expect((await storelens(['report', file, '--against', first.file])).status).toBe(0)
    expect((await storelens(['report', first.file, '--against', file])).status).toBe(0)
  })
})

test('planting a fault fails the gate and names its line, and mending it passes', async () => {
  const baseline = await recordSteps('baseline', watched.url, 'add add')
  const planted = await recordSteps('planted', `${watched.url}?fault`, 'add add')
  const mended = await recordSteps('mended', watched.url, 'add add')
  expect(await storelens(['report', planted.file, '--against', baseline.file])).toMatchObject({
    status: 1,
    out: expect.stringMatching(
      `New\\s+\\S*main\\.tsx:${placeOf('<Row key').line}:\\d+\\s+equal-prop: 6 renders of Row`,
    ),
  })
  expect((await storelens(['report', mended.file, '--against', baseline.file])).status).toBe(0)
})

async function expectInPanel(panel: Panel, findings) {
  await panel.show('Renders')
  await vi.waitFor(async () => {
    const [unfold] = await panel.texts('[aria-label=Findings] .renders-note')
    if (unfold?.startsWith('Show')) await panel.click('[aria-label=Findings] .renders-note > *')
    const rows = await panel.texts('[role=grid][aria-label=Findings] .row')
    expect(rows).toHaveLength(findings.length)
    // Each run orders them by its own times.
    for (const { components, renders, at } of findings) {
      const row = rows.find((text) => text.includes(`${basename(at.file)}:${at.line}`))
      expect(row).toContain(components[0])
      expect(row.split(' ')).toContain(`${renders}`)
    }
  }, 30_000)
}

test('the same steps give the same findings in DevTools, through watchPage and on the command line', async () => {
  const { report, file } = await recordSteps('same')
  expect(JSON.parse((await storelens(['report', file, '--json'])).out)).toEqual(report)

  const page = await chromium.open(faults.url)
  const panel = await chromium.openPanel(page)
  await panel.window.setViewport({ width: 1400, height: 1400 })
  await steps(page)
  await expectInPanel(panel, report.findings)

  const lens = await watchPage(page)
  await page.goto(`${watched.url}plain.html`)
  await lens.clear()
  await steps(page)
  expect(untimed(await lens.report())).toEqual(untimed(report))
  await expectInPanel(panel, report.findings)

  await page.goto(`${watched.url}plain.html`)
  await (await panel.find('input[type=file]')).uploadFile(file)
  await panel.waitFor('same.json')
  await expectInPanel(panel, report.findings)
  await page.close()
})

test('beside the extension, a store that asks for Redux DevTools is listed once', async ({
  onTestFinished,
}) => {
  const site = await serveSite('test/browser/fixtures/adapters')
  onTestFinished(site.close)
  const page = await chromium.browser.newPage()
  const lens = await watchPage(page)
  await page.goto(`${site.url}?app=toolkit`)
  await page.waitForSelector('#root button')
  await lens.save(join(folder, 'toolkit.json'))
  const { tables } = await open(await readFile(join(folder, 'toolkit.json')))
  expect(rowsOf(tables, 'stores').map(({ library }) => library)).toEqual(['redux'])
  await page.close()
})
