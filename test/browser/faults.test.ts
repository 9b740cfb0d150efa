import { readFileSync } from 'node:fs'
import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchChromium, serveSite } from './harness/index.ts'

const FOLDER = 'test/browser/fixtures/faults'
const CLICKS = 3
/** Each fault, the components that it renders for nothing, how many for each click, and a word of its cure. */
const PLANTED = [
  ['equal-prop', ['Row'], 200, /`style`.*useMemo/, true],
  ['state-too-high', ['Chart', 'Bar', 'Caption'], 32, /leave `Chart` and `Caption` outside/, false],
  ['new-function', ['Tool'], 8, /`onPick`.*useCallback/, false],
  ['context', ['Swatch'], 6, /`Theme`.*useMemo/, true],
  ['changing-key', ['Tag'], 4, /`key`/, false],
  ['equal-children', ['Frame'], 1, /`children`.*useMemo/, true],
  ['wide-subscription', ['Greeting'], 1, /`user.visits`.*useShallow/, false],
  ['fresh-selection', ['Summary'], 1, /shallowEqual.*createSelector/, true],
  ['derived-state', ['Price'], 1, /`price`/, false],
  ['remount', ['Field'], 1, /`Field` to the top level/, false],
] as const

const lines = readFileSync(`${FOLDER}/faulty.tsx`, 'utf8').split('\n')
/** The line under a mark. */
const lineOf = (mark) => lines.findIndex((line) => line.includes(mark)) + 2

let chromium
beforeAll(async () => void (chromium = await launchChromium()))
afterAll(() => chromium.close())

describe.each([
  ['development', 19],
  ['production', 19],
  ['production', 18],
] as const)('a %s build on React %i', (mode, react) => {
  let site
  beforeAll(async () => void (site = await serveSite(FOLDER, { mode, react, sourcemap: true })))
  afterAll(() => site.close())

  async function findingsOf(path) {
    const page = await chromium.browser.newPage()
    const lens = await watchPage(page)
    await page.goto(site.url + path)
    await page.waitForSelector('#remount')
    for (const [fault] of PLANTED) {
      for (let clicks = 0; clicks < CLICKS; clicks++)
        await page.click(`#${fault === 'state-too-high' ? 'parent' : fault}`)
    }
    const { findings } = await lens.report()
    await lens.stop()
    await page.close()
    return findings
  }

  test('each planted fault is one finding, with its line and its count', async () => {
    const findings = await findingsOf('')
    // A development build has times, and is ordered by those.
    const costs = findings.map(({ ms, renders }) => ms ?? renders)
    expect(costs).toEqual(costs.toSorted((a, b) => b - a))
    const positionOf = ({ fault }) => PLANTED.findIndex(([planted]) => planted === fault)
    expect(findings.toSorted((a, b) => positionOf(a) - positionOf(b))).toMatchObject(
      PLANTED.map(([fault, components, renders, advice, certain]) => ({
        fault,
        components,
        renders: renders * CLICKS,
        certain,
        at: { file: expect.stringMatching(/faulty\.tsx$/), line: lineOf(`at: ${fault}`) },
        library: null,
        advice: expect.stringMatching(advice),
      })),
    )
  })

  test('the mended app has none', async () => {
    expect(await findingsOf('mended.html')).toEqual([])
  })
})
