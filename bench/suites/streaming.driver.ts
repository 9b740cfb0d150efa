import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import { embeddedPanel, launchChromium, serveSite, type Panel } from '../../test/browser/harness/index.ts'
import type { Result } from '../measure.ts'

/** Long enough for the logs to fill, which is when the panel has most to do. */
const WARM_UP_MS = 10_000
const MEASURED_MS = 10_000

/** `npm run bench -- streaming --build=development --panel=embedded --rounds=1` measures only that. */
const flag = (name: string): string | undefined =>
  process.argv.find((word) => word.startsWith(`--${name}=`))?.split('=')[1]

interface Entrant {
  extension?: boolean
  start(page: Page, openPanel: () => Promise<Panel>): Promise<unknown>
}

async function embedded(page: Page, view: string): Promise<void> {
  await page.evaluate('void mountPanel({ open: true })')
  const panel = await embeddedPanel(page)
  await panel.show(view)
  await panel.waitFor('market.raise')
  await panel.waitForNo('Reading source maps')
}

/** In each race the last entrant is the one that the others are held against. */
const RACES: Record<string, { limit: number; entrants: Record<string, Entrant> }> = {
  embedded: {
    limit: 2,
    entrants: {
      'the embedded panel, on Renders': { start: (page) => embedded(page, 'Renders') },
      'the embedded panel, on the Timeline': { start: (page) => embedded(page, 'Timeline') },
      'the agent, sending to no panel': { start: (page) => page.evaluate('greetAgent()') },
      unwatched: { start: async () => {} },
    },
  },
  devtools: {
    limit: 1.25,
    entrants: {
      'the DevTools panel, on Renders': {
        extension: true,
        async start(page, openPanel) {
          await page.evaluate('void startBridge()')
          const panel = await openPanel()
          await panel.show('Renders')
          await panel.waitFor('market.raise')
        },
      },
      'DevTools and the agent, sending to no panel': {
        start: (page) => page.evaluate('greetAgent()').then(() => page.openDevTools()),
      },
      'DevTools alone': { start: (page) => page.openDevTools() },
    },
  },
}

interface Sample {
  /** Of the page's thread, for each commit. */
  ms: number
  framesPerSecond: number
}

async function measure(url: string, { extension, start }: Entrant): Promise<Sample> {
  const chromium = await launchChromium({ extension })
  try {
    const page = await chromium.open(url)
    await start(page, () => chromium.openPanel(page))
    const session = await page.createCDPSession()
    await session.send('Performance.enable', { timeDomain: 'threadTicks' })
    async function read(): Promise<{ threadMs: number; commits: number; at: number }> {
      const { metrics } = await session.send('Performance.getMetrics')
      const threadMs = metrics.find(({ name }) => name === 'ThreadTime')!.value * 1000
      return { threadMs, commits: (await page.evaluate('countCommits()')) as number, at: performance.now() }
    }
    await sleep(WARM_UP_MS)
    const before = await read()
    await sleep(MEASURED_MS)
    const after = await read()
    if (page.errors.length) throw new Error(page.errors.join('\n'))
    const commits = after.commits - before.commits
    return {
      ms: (after.threadMs - before.threadMs) / commits,
      framesPerSecond: (commits * 1000) / (after.at - before.at),
    }
  } finally {
    await chromium.close()
  }
}

async function race(
  url: string,
  build: string,
  { limit, entrants }: (typeof RACES)[string],
): Promise<Result[]> {
  const samples = Object.entries(entrants).map(([name, entrant]) => ({ name, entrant, all: [] as Sample[] }))
  for (let rounds = Number(flag('rounds') ?? 3); rounds--;)
    for (const { entrant, all } of samples) all.push(await measure(url, entrant))
  const peer = samples.pop()!
  return samples.flatMap(({ name, all }): Result[] => {
    const work = `A ${build} build that commits in each frame, watched by ${name}`
    const both = (field: keyof Sample): Result['samples'] => ({
      watched: all.map((sample) => sample[field]),
      [peer.name]: peer.all.map((sample) => sample[field]),
    })
    return [
      {
        work: `${work}: the thread's time for a commit`,
        unit: 'ms',
        samples: both('ms'),
        limits: { [peer.name]: limit },
      },
      {
        work: `${work}: the frame rate`,
        unit: 'frames a second',
        samples: both('framesPerSecond'),
        floors: { [peer.name]: 0.99 },
      },
    ]
  })
}

/** What an open panel costs a page that never rests. */
export default async function run(): Promise<Result[]> {
  const results: Result[] = []
  for (const mode of ['production', 'development'] as const) {
    if ((flag('build') ?? mode) !== mode) continue
    const site = await serveSite('bench/streaming', { mode, sourcemap: true })
    try {
      for (const [panel, entrants] of Object.entries(RACES))
        if ((flag('panel') ?? panel) === panel) results.push(...(await race(site.url, mode, entrants)))
    } finally {
      await site.close()
    }
  }
  return results
}
