import { launchChromium, serveSite } from '../../test/browser/harness/index.ts'
import { ISOLATED } from '../isolation.js'
import { rowCounts, spelt, TARGET_ROWS, type Result } from '../measure.ts'
import { raceInPages } from '../page-race.ts'
import type { Watcher, WorkName } from '../watching/main.tsx'

const AGENT = 'the agent, panel closed'

/** What `record()` and the agent add to a commit. A second page with neither shows the method's own error. */
export default async (): Promise<Result[]> => {
  const site = await serveSite('bench/watching', { mode: 'production', headers: () => ISOLATED })
  const chromium = await launchChromium()
  const results: Result[] = []

  async function compare(
    title: string,
    [work, rows, operations]: [WorkName, number, number],
    targets: Partial<Record<Watcher, number | undefined>>,
  ): Promise<void> {
    const open = (watcher: string) => () =>
      chromium.open(`${site.url}?${new URLSearchParams({ watcher, work, rows: `${rows}` })}`)
    const entrants = Object.fromEntries(Object.keys(targets).map((watcher) => [watcher, open(watcher)]))
    const samples = await raceInPages({ ...entrants, unwatched: open('nothing') }, operations)
    for (const [watcher, target] of Object.entries(targets)) {
      results.push({
        work: `${title}, watched by ${watcher}`,
        unit: 'ms',
        samples: { watched: samples[watcher]!, unwatched: samples.unwatched! },
        limits: target ? { unwatched: target } : {},
      })
    }
  }

  try {
    for (const rows of rowCounts()) {
      const title = `Change one row of ${spelt(rows)}`
      if (rows !== TARGET_ROWS) {
        await compare(`${title} in groups`, ['groups', rows, rows > TARGET_ROWS ? 200 : 2000], {
          [AGENT]: undefined,
        })
        continue
      }
      await compare(`${title} in groups`, ['groups', rows, 1000], {
        'record()': 1.25,
        [AGENT]: 1.1,
        nothing: undefined,
      })
      await compare(`${title} in one flat list`, ['flat', rows, 40], { 'record()': 1.25, [AGENT]: 1.25 })
      await compare(`Render all ${spelt(rows)} rows`, ['all', rows, 3], { [AGENT]: undefined })
    }
  } finally {
    await Promise.all([chromium, site].map((each) => each.close()))
  }
  return results
}
