import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium as playwright } from 'playwright-core'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { findChromium } from '../../../scripts/chromium.js'
import { open } from '../../bridge/recordings/as-file.ts'
import { storelens } from '../../cli/storelens.ts'
import { embeddedPanel, launchChromium, serveSite, type Site } from '../harness/index.ts'
import { placeOf, stepsOf, WATCHED } from './watched-app.ts'

const STRICT = "default-src 'none'; script-src 'self'; frame-src *; require-trusted-types-for 'script'"
const headers = () => ({ 'content-security-policy': STRICT })
const ADD = ['click', 'button "Add"', 4]
const LOAD = ['load', null, 36]

const sites: Record<string, Site> = {}
const browsers: Record<string, any> = {}
const closers: (() => Promise<unknown>)[] = []
let folder: string

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'storelens-e2e-'))
  const builds = {
    development: [WATCHED, { sourcemap: true, headers }],
    minified18: [WATCHED, { sourcemap: true, headers, mode: 'production', react: 18 }],
    hidden: [WATCHED, { sourcemap: 'hidden', mode: 'production' }],
    stores: ['test/browser/fixtures/bridge', {}],
    closedStores: ['test/browser/fixtures/bridge', { mode: 'production' }],
  } as const
  for (const [name, [source, options]] of Object.entries(builds)) {
    sites[name] = await serveSite(source, options)
    closers.push(sites[name].close)
  }
  const puppeteer = await launchChromium()
  browsers.Puppeteer = puppeteer.browser
  browsers.Playwright = await playwright.launch({ executablePath: await findChromium() })
  closers.push(puppeteer.close, () => browsers.Playwright.close())
})
afterAll(async () => {
  await Promise.all(closers.map((close) => close()))
  await rm(folder, { recursive: true })
})

async function newPage(driver = 'Playwright') {
  const page = await browsers[driver].newPage()
  onTestFinished(() => page.isClosed() || page.close())
  return page
}

async function visit(page, address: string) {
  await page.goto(address)
  await page.waitForSelector('#root button')
}

async function watch(address: string, { driver, ...options }: any = {}) {
  const page = await newPage(driver)
  const lens = await watchPage(page, options)
  await visit(page, address)
  return { page, lens }
}

function hearWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  return warn
}

async function saved(lens) {
  await lens.save(join(folder, 'saved.json'))
  return open(await readFile(join(folder, 'saved.json')))
}

describe.each(['Playwright', 'Puppeteer'])('with %s', (driver) => {
  test.each(['development', 'minified18'])(
    'a %s build under a strict CSP gives lines, and the app notices nothing',
    async (build) => {
      const page = await newPage(driver)
      const errors: unknown[] = []
      page.on('pageerror', (error) => errors.push(error))
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
      const lens = await watchPage(page)
      await visit(page, `${sites[build].url}?fault`)
      expect(stepsOf(await lens.report())).toEqual([LOAD])

      await lens.clear()
      await page.click('#add')
      const report = await lens.report()
      expect(stepsOf(report)).toEqual([ADD])
      expect(report.interactions[0].ms).toBeGreaterThan(0)
      expect(report.interactions[0].renders[0]).toMatchObject({
        component: 'Basket',
        source: placeOf('function Basket'),
        causes: [{ kind: 'state', at: placeOf('const add =') }],
      })
      expect(report.findings).toMatchObject([
        { fault: 'equal-prop', components: ['Row'], renders: 3, at: placeOf('<Row key') },
      ])
      // A busy machine may have had a slow frame.
      expect(Object.keys(report).filter((key) => key !== 'slowFrames')).toEqual([
        'version',
        'interactions',
        'findings',
        'omitted',
        'totals',
      ])
      expect(await page.evaluate('heard')).toEqual([])
      expect(errors).toEqual([])
    },
  )

  test('reloads, frames and a click that navigates lose nothing, and one finding stays one', async () => {
    const { url, otherUrl } = sites.development
    const { page, lens } = await watch(`${url}?fault`, { driver })
    await page.click('#add')
    await visit(page, `${url}?fault`)
    await Promise.all([page.waitForNavigation(), page.click('#leave')])
    expect(await page.evaluate('sessionStorage.length')).toBe(0)

    await page.goto(`${url}frames.html`)
    for (const site of [url, otherUrl]) {
      const element = await page.evaluateHandle(`new Promise((loaded) => {
        const frame = Object.assign(document.createElement('iframe'), { src: '${site}?fault' })
        frame.onload = () => loaded(frame)
        document.getElementById('frames').append(frame)
      })`)
      const frame = await element.contentFrame()
      await frame.waitForSelector('#add')
      await frame.evaluate("document.getElementById('add').click()")
      if (site === url) await element.evaluate((removed) => removed.remove())
    }

    const report = await lens.report()
    const leave = ['click', 'button "Leave"', 4]
    expect(stepsOf(report)).toEqual([LOAD, ADD, LOAD, leave, LOAD, ADD, LOAD, ADD])
    expect(report.findings).toMatchObject([{ components: ['Row'], renders: 12, at: placeOf('<Row key') }])
    expect(report.notes).toBeUndefined()

    const file = join(folder, driver, 'in a new folder.json')
    await lens.save(file)
    expect(JSON.parse((await storelens(['report', file, '--json'])).out)).toEqual(report)
    await lens.clear()
    expect(await lens.report()).toEqual({
      version: 2,
      interactions: [],
      findings: [],
      omitted: 0,
      totals: { renders: 0, changed: 0, ms: null },
    })
  })

  test('maps behind a login are read after the page has left', async () => {
    const server = createServer(async ({ url, headers }, response) => {
      const path = url!.replace(/\?.*/, '')
      if (path === '/index.html') response.setHeader('set-cookie', 'session=1; HttpOnly')
      else if (!headers.cookie?.includes('session=1')) return void response.writeHead(401).end()
      response.setHeader('content-type', path.endsWith('.js') ? 'text/javascript' : 'text/html')
      response.end(await readFile(join(sites.minified18.folder, path)).catch(() => ''))
    })
    await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
    onTestFinished(() => void server.close().closeAllConnections())
    const address = `http://127.0.0.1:${(server.address() as any).port}/index.html?fault`
    const { page, lens } = await watch(address, { driver })
    await page.click('#add')
    await page.goto('about:blank')
    expect((await lens.report()).findings).toMatchObject([{ at: placeOf('<Row key') }])
  })

  test('a page with no React, a late call, a stopped lens and a closed page each say so', async () => {
    const warn = hearWarnings()
    const page = await newPage(driver)
    const first = await watchPage(page)
    await expect(watchPage(page)).rejects.toThrow('is being watched already')
    await expect(first.report()).rejects.toThrow('Go to the app first')
    await page.goto(`${sites.development.url}plain.html`)
    await expect(first.report()).rejects.toThrow(/no React was found on http.*plain\.html/)
    await expect(first.save(join(folder, 'never.json'))).rejects.toThrow('no React')
    await first.stop()
    await expect(first.report()).rejects.toThrow('after stop()')

    await visit(page, `${sites.development.url}?fault`)
    expect(await page.evaluate("Symbol.for('storelens.agent') in window")).toBe(false)
    const late = await watchPage(page)
    await page.click('#add')
    const report = await late.report()
    expect(report).toMatchObject({
      findings: [{ renders: 3 }],
      notes: [expect.stringContaining('missed the start')],
    })
    expect(warn.mock.calls).toEqual([[`storelens: ${report.notes![0]}`]])
    expect(await saved(late)).toMatchObject({ notes: report.notes, notice: report.notes![0] })

    await page.close()
    await expect(late.report()).rejects.toThrow('the page is closed')
    await expect(watchPage(page)).rejects.toThrow('the page is closed')
    await late.stop()
  })
})

test('two pages at once have a report each', async () => {
  const [faulty, mended] = await Promise.all(
    ['?fault', ''].map((query) => watch(sites.development.url + query)),
  )
  for (const { page } of [faulty, mended, mended]) await page.click('#add')
  const reports = await Promise.all([faulty.lens.report(), mended.lens.report()])
  expect(reports.map(({ findings }) => findings.length)).toEqual([1, 0])
  expect(reports.map(stepsOf)[1]).toEqual([LOAD, ['click', 'button "Add"', 1], ['click', 'button "Add"', 1]])
})

test('report() waits for a transition and its effect, but not for a page that never rests', async () => {
  hearWarnings()
  const { page, lens } = await watch(sites.development.url)
  await lens.clear()
  await page.evaluate("document.getElementById('search').click()")
  const { interactions, notes } = await lens.report()
  expect([interactions.map(({ renders }) => renders.length), notes]).toEqual([[62], undefined])

  const restless = await watch(sites.development.url, { timeout: 300 })
  await restless.page.click('#tick')
  expect((await restless.lens.report()).notes).toEqual([
    expect.stringContaining('still rendering after 300 ms'),
  ])
})

test('a paused clock holds nothing back', async () => {
  const page = await newPage()
  await page.clock.pauseAt(Date.now() + 60_000)
  const lens = await watchPage(page)
  await visit(page, `${sites.minified18.url}?fault`)
  await page.click('#add')
  expect(stepsOf(await lens.report())).toEqual([LOAD, ADD])
})

test("a page that comes back from the browser's cache does not bring back what was cleared", async () => {
  const { page, lens } = await watch(`${sites.hidden.url}?fault`, { driver: 'Puppeteer' })
  await page.click('#add')
  await page.goto(`${sites.hidden.url}plain.html`)
  await lens.clear()
  await page.goBack()
  await page.click('#add')
  expect(await page.$eval('output', (output) => output.textContent)).toBe('2')
  expect(stepsOf(await lens.report())).toEqual([ADD])
})

test('a site that only page.route serves has its maps read', async () => {
  const page = await newPage()
  await page.route('http://routed.localhost/**', (route) =>
    route.fulfill({ path: join(sites.minified18.folder, new URL(route.request().url()).pathname) }),
  )
  const lens = await watchPage(page)
  await visit(page, 'http://routed.localhost/index.html?fault')
  await page.click('#add')
  await page.goto('about:blank')
  expect((await lens.report()).findings).toMatchObject([{ at: placeOf('<Row key') }])
})

test('maps that the site does not name come from a folder, while watching or on the command line', async () => {
  const { url, folder: maps } = sites.hidden
  const expected = [{ components: ['Row'], at: placeOf('<Row key') }]
  const [given, bare] = [await watch(`${url}?fault`, { maps }), await watch(`${url}?fault`)]
  for (const { page } of [given, bare]) await page.click('#add')
  expect((await given.lens.report()).findings).toMatchObject(expected)
  expect((await bare.lens.report()).findings[0].at!.file).toMatch(/^http.*\.js$/)

  const file = join(folder, 'bare.json')
  await bare.lens.save(file)
  expect((await storelens(['report', file])).out).toContain('--maps')
  const { out } = await storelens(['report', file, '--json', '--maps', maps])
  expect(JSON.parse(out).findings).toMatchObject([{ at: { file: expected[0].at.file } }])
})

test.each([
  ['a development build', 'stores', 'index.html', 'store'],
  ['a production build', 'closedStores', 'index.html', 'external'],
  ['a production build that starts the bridge', 'closedStores', 'opt-in.html', 'store'],
])('a Storelens store of %s is open only if it may be', async (_, site, path, kind) => {
  const { page, lens } = await watch(sites[site].url + path)
  await lens.clear()
  await page.evaluate('window.stopBridge && startBridge()()')
  await page.click('#root button')
  expect((await lens.report()).interactions).toMatchObject([{ renders: [{ causes: [{ kind }] }] }])
  const stores = rowsOf((await saved(lens)).tables, 'stores')
  expect(stores.map(({ name }) => name)).toEqual(kind === 'store' ? ['counter'] : [])
})

test("the app's own panel works beside it, and `redact` holds for the file", async () => {
  const { page, lens } = await watch(`${sites.closedStores.url}staging.html`, {
    driver: 'Puppeteer',
    redact: ['token'],
  })
  const panel = await embeddedPanel(page)
  await lens.clear()
  await page.evaluate("counter.setState({ value: { token: 'hunter2-secret', shown: 'in the open' } })")
  await page.click('#root button')
  await panel.show('Timeline')
  await panel.waitFor('add')
  expect(stepsOf(await lens.report())).toEqual([['click', 'button "0"', 1]])
  const text = JSON.stringify(await saved(lens))
  expect([text.includes('in the open'), text.includes('hunter2')]).toEqual([true, false])
})

test('a late call joins the agent that the app has started', async () => {
  hearWarnings()
  const page = await newPage()
  await visit(page, `${sites.closedStores.url}opt-in.html`)
  const lens = await watchPage(page)
  await lens.clear()
  await page.click('#root button')
  expect((await lens.report()).interactions).toMatchObject([{ renders: [{ causes: [{ action: 'add' }] }] }])
})

test('a low limit folds alike commits, says so, and still counts them', async () => {
  hearWarnings()
  const { page, lens } = await watch(`${sites.development.url}?fault`, { limit: 2 })
  await lens.clear()
  for (let click = 0; click < 3; click++) await page.click('#add')
  expect(await lens.report()).toMatchObject({
    omitted: 0,
    totals: { renders: 12 },
    findings: [{ renders: 9 }],
    notes: [expect.stringContaining('1 of the commits were folded')],
  })
})

test('wrong arguments are refused with their cause, and a failed save leaves no file', async () => {
  const page = await newPage()
  for (const [options, cause] of [
    [{ limit: 0 }, 'limit has to be a whole number'],
    [{ redact: 'password' }, 'redact has to be a list'],
    [{ redacts: [] }, 'no option "redacts"'],
    [{ maps: join(folder, 'none') }, 'there is no such folder'],
    [{ profile: 'yes' }, 'profile has to be'],
    [{ timeout: -1 }, 'timeout has to be'],
  ] as any) {
    await expect(watchPage(page, options)).rejects.toThrow(cause)
  }
  await expect(watchPage(Promise.resolve(page) as any)).rejects.toThrow('await it first')

  const lens = await watchPage(page)
  await visit(page, sites.development.url)
  const taken = join(folder, 'failing', 'taken')
  await mkdir(taken, { recursive: true })
  await writeFile(join(taken, 'kept'), '')
  await expect(lens.save(taken)).rejects.toThrow('taken was not saved')
  expect(await readdir(join(folder, 'failing'))).toEqual(['taken'])
})
