import { formatResult } from '../../bench/report.js'
import { useApp } from '../session.ts'
import { WATCHERS, type Watched, type WatcherName } from '../watchers.ts'
import type { Part } from './part.ts'

const ROUNDS = Math.max(1, Number(process.env.ROUNDS) || 3)

/** Each watcher has a browser of its own. They take turns, so that a slow moment of the machine hits them alike. */
export const raceWatchers: Part = async ({ app, url }) => {
  const entrants: { name: WatcherName; tab: Watched; samples: number[] }[] = []
  try {
    for (const name of Object.keys(WATCHERS) as WatcherName[]) {
      entrants.push({ name, tab: await WATCHERS[name](), samples: [] })
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { tab, samples } of round % 2 ? entrants.toReversed() : entrants) {
        samples.push((await useApp(tab.page, app, url, { timed: true })).ms)
        await tab.clear?.()
        // A page that is left open would go on drawing during the others' turns.
        await tab.page.goto('about:blank')
      }
    }
  } finally {
    await Promise.all(entrants.map(({ tab }) => tab.chromium.close()))
  }
  const [unwatched, ...watched] = entrants
  for (const { name, samples } of watched) {
    const both = { [name]: samples, unwatched: unwatched!.samples }
    console.log(
      formatResult({ work: `Main thread during the steps, with ${name}`, unit: 'ms', samples: both }),
    )
  }
  return true
}
