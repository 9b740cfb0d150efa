import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import { serveSite } from '../../test/browser/harness/index.ts'
import { withWatcher, type Watched, type WatcherName } from '../../trials/watchers.ts'
import type { Result } from '../measure.ts'

/** With the warm-up and the load, these are about 30,000 renders. */
const KEYS = 'deliver today'
const WARM_UP_KEYS = 'abc'
const KEY_MS = 100
/** A watcher sends or draws some of its work later, and that counts too. */
const SENDING_MS = 1000

/** `npm run bench -- watch-page --build=production --work=table --rounds=1` measures only that. */
const flag = (name: string): string | undefined =>
  process.argv.find((word) => word.startsWith(`--${name}=`))?.split('=')[1]
const isWanted = (name: string, value: string): boolean => flag(name)?.split(',').includes(value) ?? true

type Work = (tab: Watched, url: string) => Promise<number>

async function threadTimeOf(page: Page, work: () => Promise<unknown>): Promise<number> {
  const session = await page.createCDPSession()
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  async function busyMs(): Promise<number> {
    await sleep(SENDING_MS)
    const { metrics } = await session.send('Performance.getMetrics')
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration')!.value
  }
  const before = await busyMs()
  await work()
  return (await busyMs()) - before
}

const typeInTable: Work = async ({ page }, url) => {
  await page.goto(`${url}table.html`)
  await (await page.waitForSelector('#note'))!.type(WARM_UP_KEYS, { delay: KEY_MS })
  return threadTimeOf(page, () => page.keyboard.type(KEYS, { delay: KEY_MS }))
}

const mountRoots =
  (roots: number): Work =>
  async ({ page }, url) => {
    await page.goto(`${url}roots.html`)
    return threadTimeOf(page, () => page.evaluate(`mountRoots(${roots})`))
  }

/** Each watcher has a browser of its own, and they take turns. */
async function race(url: string, work: Work, names: WatcherName[]): Promise<Result['samples']> {
  const samples: Result['samples'] = Object.fromEntries(names.map((name) => [name, []]))
  for (let rounds = Number(flag('rounds') ?? 3); rounds--;)
    for (const name of names) samples[name]!.push(await withWatcher(name, (tab) => work(tab, url)))
  return samples
}

async function sizeOfRecording(url: string): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'storelens-bench-'))
  const file = join(folder, 'table.json')
  try {
    await withWatcher('watchPage', (tab) => typeInTable(tab, url).then(() => tab.save!(file)))
    const samples = { recording: [(await stat(file)).size / 1e6], allowed: [5] }
    return {
      work: 'A recording of 30,000 renders of the MUI table',
      unit: 'MB',
      samples,
      limits: { allowed: 1 },
    }
  } finally {
    await rm(folder, { recursive: true })
  }
}

async function measureBuild(url: string, build: string): Promise<Result[]> {
  const results: Result[] = []
  const isMinified = build === 'production'
  if (isWanted('work', 'table')) {
    results.push({
      work: `Type into a MUI table that renders whole, in a ${build} build`,
      unit: 'ms',
      samples: await race(url, typeInTable, ['watchPage', 'unwatched', 'scan']),
      limits: { unwatched: isMinified ? 1.5 : 1.3, scan: 1 },
    })
  }
  if (isWanted('work', 'panel')) {
    results.push({
      work: `The same with the DevTools panel, in a ${build} build`,
      unit: 'ms',
      samples: await race(url, typeInTable, ['panel', 'devtools']),
      limits: { devtools: 1.25 },
    })
  }
  for (const roots of isMinified && isWanted('work', 'roots') ? [500, 2000] : []) {
    const samples = await race(url, mountRoots(roots), ['watchPage', 'unwatched'])
    results.push({ work: `Mount and update ${roots} roots`, unit: 'ms', samples })
  }
  if (isMinified && isWanted('work', 'recording')) results.push(await sizeOfRecording(url))
  return results
}

/** What watching costs the page's thread where props are large, with the sending included. */
export default async function run(): Promise<Result[]> {
  const results: Result[] = []
  for (const mode of ['production', 'development'] as const) {
    if (!isWanted('build', mode)) continue
    const site = await serveSite('bench/watch-page', { mode, sourcemap: true })
    try {
      // The trials' browsers find no host by its name.
      results.push(...(await measureBuild(site.otherUrl, mode)))
    } finally {
      await site.close()
    }
  }
  return results
}
