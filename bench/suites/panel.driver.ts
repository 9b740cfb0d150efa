import type { Frame, Page } from 'puppeteer-core'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  type Chromium,
  type Panel,
} from '../../test/browser/harness/index.ts'
import type { Result } from '../measure.ts'

const ROUNDS = 7
/** The minute of flood is measured in this many stretches, each with another view showing. */
const STRETCHES = 12
const STRETCH_MS = 5000
const BASELINE_MS = 1000
const TABS = ['Timeline', 'Renders', 'Stores', 'Subscriptions']

async function firstView(chromium: Chromium, url: string, shape: string): Promise<Result> {
  const sizes = { '10 MB': 1e7, '10 kB': 1e4 }
  const samples: Result['samples'] = { '10 MB': [], '10 kB': [] }
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [name, bytes] of Object.entries(sizes)) {
      const page = await chromium.open(url)
      const time = (await page.evaluate(`timeFirstView(${bytes}, '${shape}')`)) as number
      if (round) samples[name]!.push(time)
      await page.close()
    }
  }
  return {
    work: `The panel's first view of a state that is one ${shape}`,
    unit: 'ms',
    samples,
    limits: { '10 kB': 2 },
  }
}

const frameRate = (page: Page, ms: number): Promise<number> =>
  page.evaluate(`frameRate(${ms})`) as Promise<number>

const heapOf = (frame: Frame): Promise<number> =>
  frame.evaluate('gc(), gc(), performance.memory.usedJSHeapSize / 1000') as Promise<number>

/** The time from a click on a tab until that view has been painted. */
async function timeClick(panel: Panel, title: string): Promise<number> {
  const tab = await panel.find('[role=tab]', title)
  return tab.evaluate(async (element) => {
    const start = performance.now()
    element.click()
    do await new Promise(requestAnimationFrame)
    while (element.ariaSelected !== 'true')
    await new Promise((painted) => setTimeout(painted))
    return performance.now() - start
  })
}

async function flood(chromium: Chromium, url: string, place: 'embedded' | 'in DevTools'): Promise<Result[]> {
  const page = await chromium.open(url)
  await page.evaluate('window.actionRate = startFlood(), frameRate(2000)')
  const alone: number[] = []
  while (alone.length < STRETCHES) alone.push(await frameRate(page, BASELINE_MS))

  await page.evaluate(place === 'embedded' ? 'void mountPanel({ open: true })' : 'void startBridge()')
  const panel = await (place === 'embedded' ? embeddedPanel(page) : chromium.openPanel(page))
  const frames =
    place === 'embedded'
      ? { 'app and panel': page.mainFrame() }
      : { app: page.mainFrame(), panel: panel.frame }
  const [watched, clicks]: [number[], number[]] = [[], []]
  const heaps = Object.values(frames).map((): number[] => [])
  for (let stretch = 0; stretch < STRETCHES; stretch++) {
    clicks.push(await timeClick(panel, TABS[stretch % TABS.length]!))
    watched.push(await frameRate(page, STRETCH_MS))
    for (const [index, frame] of Object.values(frames).entries()) heaps[index]!.push(await heapOf(frame))
  }
  const rate = (await page.evaluate('actionRate()')) as number
  if (rate < 950) throw new Error(`The app ran only ${rate} actions a second.`)
  await panel.show('Timeline')
  await panel.waitFor('prices.raise', 'left out')
  await panel.show('Stores')
  await page.close()

  const work = `1,000 actions a second for a minute, the panel ${place}`
  return [
    {
      work: `${work}: the app's frame rate`,
      unit: 'frames a second',
      samples: { 'with the panel': watched, without: alone },
      floors: { without: 0.9 },
    },
    { work: `${work}: from a click to the next view`, unit: 'ms', samples: { panel: clicks } },
    ...Object.keys(frames).map((name, index) => ({
      work: `${work}: the heap of the ${name}`,
      unit: 'kB',
      samples: { 'last 20 s': heaps[index]!.slice(8), '20 s before': heaps[index]!.slice(4, 8) },
      limits: { '20 s before': 1.1 },
    })),
  ]
}

export default async function run(): Promise<Result[]> {
  const site = await serveSite('bench/panel', { mode: 'production' })
  const chromium = await launchChromium({
    extension: true,
    args: ['--js-flags=--expose-gc', '--enable-precise-memory-info'],
  })
  try {
    return [
      await firstView(chromium, site.url, 'array'),
      await firstView(chromium, site.url, 'object'),
      ...(await flood(chromium, site.url, 'embedded')),
      ...(await flood(chromium, site.url, 'in DevTools')),
    ]
  } finally {
    await chromium.close()
    await site.close()
  }
}
