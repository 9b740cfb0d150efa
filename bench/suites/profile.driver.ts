import { watchPage } from 'storelens/e2e'
import { launchChromium, serveSite, type Chromium } from '../../test/browser/harness/index.ts'
import { expectEqual, type Result } from '../measure.ts'

const ROUNDS = 5
/** Each renders 200 rows. */
const CLICKS = 40

async function measure(
  { browser }: Chromium,
  address: string,
  profile: boolean,
): Promise<Record<string, number>> {
  const context = await browser.createBrowserContext()
  const page = await context.newPage()
  const lens = await watchPage(page, { profile })
  await page.goto(address)
  await page.waitForSelector('#equal-prop')
  await lens.clear()
  const session = await page.createCDPSession()
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  const read = async () => (await session.send('Performance.getMetrics')).metrics
  const before = await read()
  for (let click = 0; click < CLICKS; click++) await page.click('#equal-prop')
  const { interactions } = await lens.report()
  const after = await read()
  await context.close()
  expectEqual('clicks that rendered', interactions.length, CLICKS)
  return Object.fromEntries(
    after.map(({ name, value }, at) => [name, (1000 * (value - before[at]!.value)) / CLICKS]),
  )
}

/** What the sampler adds to watching a minified page. It has a thread of its own, so the whole process is counted too. */
export default async function (): Promise<Result[]> {
  const site = await serveSite('test/browser/fixtures/faults', { mode: 'production', sourcemap: true })
  const chromium = await launchChromium()
  try {
    const [profiled, watched]: Record<string, number>[][] = [[], []]
    for (let round = 0; round < ROUNDS; round++) {
      profiled!.push(await measure(chromium, site.url, true))
      watched!.push(await measure(chromium, site.url, false))
    }
    return Object.entries({ ThreadTime: "the page's thread", ProcessTime: "the page's process" }).map(
      ([metric, words]) => ({
        work: `A click that renders 200 rows: processor time of ${words}`,
        unit: 'ms',
        samples: {
          'watchPage with the profile': profiled!.map((metrics) => metrics[metric]!),
          watchPage: watched!.map((metrics) => metrics[metric]!),
        },
      }),
    )
  } finally {
    await Promise.all([chromium.close(), site.close()])
  }
}
