import { readFileSync } from 'node:fs'
import { chromium as playwright } from 'playwright-core'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { findChromium } from '../../../scripts/chromium.js'
import { root } from '../../../scripts/entries.js'
import { launchChromium, serveSite, type Site } from '../harness/index.ts'

const PROFILED = 'test/browser/fixtures/profiled'
const lines = readFileSync(`${root}${PROFILED}/main.tsx`, 'utf8').split('\n')
const lineOf = (text: string) => ({ line: lines.findIndex((other) => other.includes(text)) + 1 })

const sites: Record<string, Site> = {}
const browsers: Record<string, any> = {}
let puppeteer
beforeAll(async () => {
  sites.minified = await serveSite(PROFILED, { mode: 'production', sourcemap: true })
  sites.development = await serveSite(PROFILED, { sourcemap: true })
  browsers.Puppeteer = (puppeteer = await launchChromium()).browser
  browsers.Playwright = await playwright.launch({ executablePath: await findChromium() })
})
afterAll(() =>
  Promise.all([...Object.values(sites), puppeteer, browsers.Playwright].map((one) => one?.close())),
)

async function useApp(page, address: string, options = { profile: true }) {
  const lens = await watchPage(page, options)
  await page.goto(address)
  await page.waitForSelector('#next')
  await lens.clear()
  await page.evaluate('Object.keys(clocks).forEach((name) => delete clocks[name])')
  for (let click = 0; click < 5; click++) await page.click('#next')
  const report = await lens.report()
  const clocks = await page.evaluate('clocks')
  await page.close()
  return { report, clocks }
}

describe.each([
  ['Playwright', 'minified'],
  ['Puppeteer', 'minified'],
  ['Puppeteer', 'development'],
])('with %s, a %s build', (driver, build) => {
  let report, clocks
  beforeAll(async () => {
    ;({ report, clocks } = await useApp(await browsers[driver].newPage(), sites[build].url))
  })

  test("each component's and effect's time is within a fifth of its own clock", () => {
    const renders = report.interactions.flatMap(({ renders }) => renders)
    const timeOf = (name: string): number =>
      name === 'effect'
        ? report.profile.find(({ kind }) => kind === 'effect').ms
        : renders.reduce((sum, { component, ms }) => sum + (component === name ? ms : 0), 0)
    for (const name of ['Search', 'Ranking', 'Legacy', 'effect'])
      expect(Math.abs(timeOf(name) / clocks[name] - 1), name).toBeLessThan(0.2)
    expect(renders.filter(({ ms }) => ms === null)).toEqual([])
    expect(report.notes).toBeUndefined()
  })

  test('costly-render names each slow line, and is silent on its cure, a slow effect and a single slow render', () => {
    const found = report.findings.filter(({ fault }) => fault === 'costly-render')
    expect(found.map(({ components, at }) => [components.join(), at.line]).sort()).toEqual([
      ['Legacy', lineOf('spinner(15)').line],
      ['Ranking', lineOf('spinner(20)').line],
      ['Search', lineOf('buildIndex(30)').line],
    ])
    expect(found.find(({ holder }) => holder === 'Search').advice).toMatch(/`spinner`.*useMemo/)
  })

  test('the line and the function that take the time are named', () => {
    const workOf = (name: string) => report.profile.find((work) => work.name === name)
    const slow = { name: 'spinner', place: lineOf('function spinner'), library: null }
    expect(workOf('Search')).toMatchObject({ kind: 'render', line: lineOf('buildIndex(30)'), slow })
    expect(workOf('Ranking')).toMatchObject({ kind: 'render', line: lineOf('spinner(20)'), slow })
    expect(workOf('Legacy')).toMatchObject({ kind: 'render', line: lineOf('spinner(15)'), slow })
    expect(workOf('Chart')).toMatchObject({
      kind: 'effect',
      place: lineOf('useEffect(('),
      line: lineOf('buildIndex(25)'),
      slow,
    })
  })
})

test("with no profile, React's own times give costly-render at the component", async () => {
  const { report } = await useApp(await browsers.Puppeteer.newPage(), sites.development.url, {
    profile: false,
  })
  const found = report.findings.filter(({ fault }) => fault === 'costly-render')
  expect(found.map(({ holder }) => holder).sort()).toEqual(['Legacy', 'Ranking', 'Search'])
  expect(found.find(({ holder }) => holder === 'Search')).toMatchObject({
    at: lineOf('function Search'),
    certain: false,
  })
})

describe('where there can be no profile, there is a note and no time', () => {
  test.each([
    ['clock is faked', (page) => page.clock.install()],
    // This is what Playwright does for Firefox and WebKit.
    ['only Chromium', (page) => vi.spyOn(page.context(), 'newCDPSession').mockRejectedValue(new Error('no'))],
  ])('%s', async (cause, prepare) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const page = await browsers.Playwright.newPage()
    await prepare(page)
    const { report } = await useApp(page, sites.minified.url)
    expect(report.notes).toContainEqual(expect.stringContaining(cause))
    expect(new Set(report.interactions.flatMap(({ renders }) => renders.map(({ ms }) => ms)))).toEqual(
      new Set([null]),
    )
  })
})
