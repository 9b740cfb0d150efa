import { launchChromium, serveSite, type Chromium } from '../../test/browser/harness/index.ts'
import type { AppName } from '../adapters/main.tsx'
import { ISOLATED } from '../isolation.js'
import { expectEqual, type Result } from '../measure.ts'
import { raceInPages } from '../page-race.ts'

/** Actions in a round. The fast ones take enough to fill the log, so that dropping old states is timed too. */
const ACTIONS: Record<AppName, number> = {
  'Redux Toolkit': 6000,
  'Redux Toolkit, with 50 rows on screen': 2400,
  Redux: 800,
  zustand: 800,
  'zustand, an unnamed action': 800,
  valtio: 3,
}

const MOST_ADDED_MS = 0.005
const MOST_RATIO = 1.1

/** The target, as a ratio: at most 5 µs an action or 1.1×, whichever is larger. */
function limitFor(without: number[]): number {
  const median = without.toSorted((a, b) => a - b)[without.length >> 1]!
  return Math.max(MOST_RATIO, 1 + MOST_ADDED_MS / median)
}

/** The same app in two browsers, of which one has the extension. They take turns. */
export default async function (): Promise<Result[]> {
  const site = await serveSite('bench/adapters', { mode: 'production', headers: () => ISOLATED })
  const browsers: Chromium[] = []
  const results: Result[] = []
  try {
    for (const extension of [true, false]) browsers.push(await launchChromium({ extension }))
    for (const [app, actions] of Object.entries(ACTIONS)) {
      const open = (side: number) => async () => {
        const page = await browsers[side]!.open(`${site.url}?app=${app}`)
        const answers = await page.evaluate(() => !!Reflect.get(window, '__REDUX_DEVTOOLS_EXTENSION__'))
        expectEqual('the extension answers', answers, side === 0)
        return page
      }
      const samples = await raceInPages({ 'with the extension': open(0), without: open(1) }, actions)
      results.push({
        work: `One action on a 1 MB state, with the panel closed: ${app}`,
        unit: 'ms',
        samples,
        limits: { without: limitFor(samples.without!) },
      })
    }
  } finally {
    await Promise.all([...browsers, site].map((each) => each.close()))
  }
  return results
}
