import type { Page } from 'puppeteer-core'
import type { Result } from './measure.ts'

declare global {
  interface Window {
    /** Does the page's work this many times, checks the outcome, and gives the milliseconds for one. */
    measure?: (operations: number) => Promise<number>
  }
}

/** One load of a page can be a few percent off for as long as it lives, so each entrant gets several. */
const LOADS = 10
/** Long enough for the compiler to finish, and for the agent to stop waiting for a panel. */
const WARM_UP_MS = 3000
const WARM_UP_ROUNDS = 10
const ROUNDS = 10
/** Lets a page's background threads finish before the next page is timed. */
const REST_MS = 15

const shuffled = <Item>(items: Item[]): Item[] =>
  items
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item)

/**
 * A race in which each entrant has a page of its own, for what serves a whole page and burdens its heap. The pages
 * take short turns, so that a slow moment of the machine hits them alike. The order is random, because a page's
 * background threads slow the page that follows it.
 */
export async function raceInPages(
  entrants: Record<string, () => Promise<Page>>,
  operations: number,
  loads = LOADS,
): Promise<Result['samples']> {
  const samples: Result['samples'] = Object.fromEntries(Object.keys(entrants).map((name) => [name, []]))
  for (let load = 0; load < loads; load++) {
    const pages: [string, Page][] = []
    for (const [name, open] of shuffled(Object.entries(entrants))) pages.push([name, await open()])
    const started = Date.now()
    for (let round = 0, counted = 0; counted < ROUNDS; round++) {
      const counts = round >= WARM_UP_ROUNDS && Date.now() - started > WARM_UP_MS
      for (const [name, page] of shuffled(pages)) {
        await new Promise((rested) => setTimeout(rested, REST_MS))
        const time = await page.evaluate((count) => window.measure!(count), operations)
        if (counts) samples[name]!.push(time)
      }
      if (counts) counted++
    }
    await Promise.all(pages.map(([, page]) => page.close()))
  }
  return samples
}
