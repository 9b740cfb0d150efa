import { launchChromium, serveSite, type Site } from '../../test/browser/harness/index.ts'
import { ISOLATED } from '../isolation.js'
import { rowCounts, spelt, TARGET_ROWS, type Result } from '../measure.ts'
import { raceInPages } from '../page-race.ts'
import type { Watcher, WorkName } from '../watching/main.tsx'

interface Comparison {
  work: WorkName
  rows: number
  /** Commits in a round: enough for their share of garbage collection to fall inside it. */
  commits: number
  /** Who watches, each with its target. A second page that `nothing` watches shows the method's own error. */
  watchers: Partial<Record<Watcher, number | null>>
  development?: boolean
  /** Fewer than usual, where a page is slow. */
  loads?: number
}

const CLOSED = 'the agent, panel closed'
const OBSERVING = 'the agent with earlyRenders'
const OPEN = 'an open panel'
const SENDING = 'an open panel, sending included'

const comparisonsAt = (rows: number): Comparison[] =>
  rows !== TARGET_ROWS
    ? [
        { work: 'groups', rows, commits: rows > TARGET_ROWS ? 200 : 3000, watchers: { [CLOSED]: null } },
        { work: 'wake', rows, commits: rows > TARGET_ROWS ? 1 : 10, loads: 3, watchers: { [OPEN]: null } },
      ]
    : [
        {
          work: 'groups',
          rows,
          commits: 1500,
          watchers: { [CLOSED]: 1.1, [OBSERVING]: 1.25, 'record()': 1.25, nothing: null },
        },
        { work: 'groups', rows, commits: 450, watchers: { [OPEN]: 1.5, [SENDING]: null } },
        { work: 'zustand', rows, commits: 100, watchers: { [OPEN]: 1.5 } },
        { work: 'groups', rows, commits: 100, watchers: { [CLOSED]: null }, development: true },
        { work: 'wake', rows, commits: 3, watchers: { [OPEN]: 2, [SENDING]: null } },
        { work: 'all', rows, commits: 3, watchers: { [OPEN]: 2, [SENDING]: null } },
      ]

/** `npm run bench -- watching --work=wake,all --loads=3` measures only those, and more quickly. */
const flag = (name: string): string | undefined =>
  process.argv.find((word) => word.startsWith(`--${name}=`))?.split('=')[1]

const titleOf = ({ work, rows, development }: Comparison): string =>
  ({
    groups: `Change one row of ${spelt(rows)} in groups`,
    zustand: `Change one row of ${spelt(rows)} in groups, in a zustand store that was found`,
    wake: `Wake all ${spelt(rows)} rows with one write`,
    all: `Render all ${spelt(rows)} rows`,
  })[work] + (development ? ', in a development build' : '')

/** What `record()` and the agent add to a commit. */
export default async (): Promise<Result[]> => {
  const serve = (mode: 'production' | 'development'): Promise<Site> =>
    serveSite('bench/watching', { mode, headers: () => ISOLATED })
  const [production, development] = [await serve('production'), await serve('development')]
  const chromium = await launchChromium()
  const results: Result[] = []
  try {
    for (const comparison of rowCounts().flatMap(comparisonsAt)) {
      const { work, rows, commits, watchers } = comparison
      if (flag('work')?.split(',').includes(work) === false) continue
      const loads = Number(flag('loads')) || comparison.loads
      const { url } = comparison.development ? development : production
      const open = (watcher: string) => () =>
        chromium.open(`${url}?${new URLSearchParams({ watcher, work, rows: `${rows}` })}`)
      const entrants = Object.fromEntries(Object.keys(watchers).map((watcher) => [watcher, open(watcher)]))
      const samples = await raceInPages({ ...entrants, unwatched: open('nothing') }, commits, loads)
      for (const [watcher, target] of Object.entries(watchers)) {
        results.push({
          work: `${titleOf(comparison)}, watched by ${watcher}`,
          unit: 'ms',
          samples: { watched: samples[watcher]!, unwatched: samples.unwatched! },
          limits: target ? { unwatched: target } : {},
        })
      }
    }
  } finally {
    await Promise.all([chromium, production, development].map((each) => each.close()))
  }
  return results
}
