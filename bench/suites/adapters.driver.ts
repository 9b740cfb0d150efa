import { launchChromium, serveSite, type Chromium } from '../../test/browser/harness/index.ts'
import type { AppName } from '../adapters/main.tsx'
import type { Result } from '../measure.ts'

const ROUNDS = 15
/** Actions in a round. The fast ones take enough to fill the log, so that dropping old states is timed too. */
const ACTIONS: Record<AppName, number> = {
  'Redux Toolkit': 1000,
  'Redux Toolkit, with 50 rows on screen': 500,
  Redux: 2000,
  zustand: 2000,
  'zustand, an unnamed action': 2000,
  valtio: 15,
}

/** The same app in two browsers, of which one has the extension. They take turns. */
export default async function (): Promise<Result[]> {
  const site = await serveSite('bench/adapters', { mode: 'production' })
  const browsers: Chromium[] = []
  const results: Result[] = []
  try {
    for (const extension of [true, false]) browsers.push(await launchChromium({ extension }))
    for (const [app, actions] of Object.entries(ACTIONS)) {
      const pages = await Promise.all(browsers.map((browser) => browser.open(`${site.url}?app=${app}`)))
      const connected = await Promise.all(
        pages.map((page) => page.evaluate(() => !!Reflect.get(window, '__REDUX_DEVTOOLS_EXTENSION__'))),
      )
      if (connected.join() !== 'true,false')
        throw new Error('The extension should answer in the first browser alone.')
      const samples: [number[], number[]] = [[], []]
      // Round 0 warms up, and is not counted.
      for (let round = 0; round <= ROUNDS; round++) {
        for (const side of round % 2 ? [0, 1] : [1, 0]) {
          const time = await pages[side]!.evaluate((count) => window.measureActions!(count), actions)
          if (round) samples[side]!.push(time)
        }
      }
      await Promise.all(pages.map((page) => page.close()))
      results.push({
        work: `One action on a 1 MB state, with the panel closed: ${app}`,
        unit: 'ms',
        samples: { 'with the extension': samples[0], without: samples[1] },
        limits: { without: 1.1 },
      })
    }
  } finally {
    await Promise.all([...browsers, site].map((each) => each.close()))
  }
  return results
}
