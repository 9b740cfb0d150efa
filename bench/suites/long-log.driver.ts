import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { watchPage } from 'storelens/e2e'
/* eslint-disable no-restricted-imports -- Each public way to a report adds a fixed cost, which would flatter the ratio. */
import type { Tables } from '../../bridge/protocol/tables.ts'
import { fromFile } from '../../bridge/analysis/recordings/format.ts'
import { analyse, buildReport } from '../../bridge/analysis/report/report.ts'
/* eslint-enable no-restricted-imports */
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  until,
  type Chromium,
  type Panel,
} from '../../test/browser/harness/index.ts'
import { expectEqual, spelt, type Result } from '../measure.ts'

const [MANY, FEW] = [100_000, 10_000]
/** The log holds 40 renders for each entry of `limit`. */
const LIMIT = 4000
const ROUNDS = 9
const CLICK_ROUNDS = 7
const CLICK_TARGET_MS = 100
/** The app renders this often while the panel is clicked, so the panel never stops analysing. */
const APP_CLICK_MS = 500

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc') as () => void

function heapSize(): number {
  collectGarbage()
  collectGarbage()
  return process.memoryUsage().heapUsed / 1000
}

async function recordTables(chromium: Chromium, url: string, renders: number): Promise<Tables> {
  const folder = await mkdtemp(join(tmpdir(), 'storelens-bench-'))
  const page = await chromium.open('about:blank')
  try {
    const lens = await watchPage(page, { limit: LIMIT })
    await page.goto(url)
    await page.waitForSelector('button')
    await lens.clear()
    await page.evaluate(`makeRenders(${renders})`)
    await lens.save(join(folder, 'renders.json'))
    return fromFile(JSON.parse(await readFile(join(folder, 'renders.json'), 'utf8'))).tables
  } finally {
    await page.close()
    await rm(folder, { recursive: true })
  }
}

/** Each size makes reports of as many renders in all, so that both pay their share of garbage collection. */
function timeReport(tables: Tables, renders: number): number {
  const times = (3 * MANY) / renders
  collectGarbage()
  const start = performance.now()
  const reports = Array.from({ length: times }, () => buildReport(tables))
  const time = (performance.now() - start) / times
  const { interactions, findings } = reports[0]!
  expectEqual('renders', interactions.flatMap((interaction) => interaction.renders).length, renders)
  expectEqual('spared renders', findings[0]?.renders, renders - interactions.length)
  return time
}

/** All that exists at the end of `buildReport`: the analysis and the report. */
function weighReport(tables: Tables): number {
  const before = heapSize()
  const held = [analyse(tables), buildReport(tables)]
  const size = heapSize() - before
  held.length = 0
  return size
}

async function growth(chromium: Chromium, url: string): Promise<Result[]> {
  const sizes = [
    { renders: MANY, tables: await recordTables(chromium, url, MANY) },
    { renders: FEW, tables: await recordTables(chromium, url, FEW) },
  ]
  function sample(measure: (tables: Tables, renders: number) => number): Result['samples'] {
    const rounds = Array.from({ length: ROUNDS + 1 }, () =>
      sizes.map(({ tables, renders }) => measure(tables, renders)),
    )
    // The first round warms up.
    return Object.fromEntries(
      sizes.map(({ renders }, at) => [
        `${spelt(renders)} renders`,
        rounds.slice(1).map((round) => round[at]!),
      ]),
    )
  }
  const limits = { [`${spelt(FEW)} renders`]: 12 }
  return [
    { work: 'The time of a report', unit: 'ms', samples: sample(timeReport), limits },
    { work: 'The memory of a report', unit: 'kB', samples: sample(weighReport), limits },
  ]
}

/** What is clicked in one round, and what shows that the click was answered. */
const CLICKS = [
  ['.renders-finding-title', '', '.renders-opened'],
  ['.renders-finding-title', '', '.renders-findings:not(:has(.renders-opened))'],
  ['[aria-label=Cascade] .renders-name', '', '[aria-label=Render]'],
  ['button', 'Close the render', '[aria-label=Interaction]:not(:has([aria-label=Render]))'],
  ['.segments button', 'Log', '[role=grid][aria-label=Renders] .row'],
  ['.segments button', 'Ranking', '[aria-label="Ranking of components"] .row'],
  ['[role=tab]', 'Timeline', '[role=tabpanel]:not(:has(.renders-view))'],
  ['[role=tab]', 'Renders', '[aria-label="Ranking of components"] .row'],
  ['.segments button', 'Overview', '[aria-label=Cascade] .row'],
] as const

/** From the moment that the mouse button came up, so with any wait for a busy thread, until the answer is painted. */
async function timeClick(panel: Panel, [selector, label, answer]: (typeof CLICKS)[number]): Promise<number> {
  const root = await panel.find('.storelens')
  const timing = await root.evaluateHandle((element, wanted) => {
    const time = new Promise<number>((resolve, reject) => {
      setTimeout(() => reject(new Error(`No ${wanted} after a click: ${element.innerText}`)), 30_000)
      async function hear({ timeStamp }: Event): Promise<void> {
        do await new Promise(requestAnimationFrame)
        while (!element.querySelector(wanted))
        setTimeout(() => resolve(performance.now() - timeStamp))
      }
      element.addEventListener('click', hear, { capture: true, once: true })
    })
    return { time }
  }, answer)
  await panel.click(selector, label)
  return timing.evaluate(({ time }) => time)
}

async function clicks(chromium: Chromium, url: string, place: 'embedded' | 'in DevTools'): Promise<Result[]> {
  const page = await chromium.open(url)
  await page.evaluate(
    `void ${place === 'embedded' ? 'mountPanel' : 'startBridge'}({ open: true, limit: ${LIMIT} })`,
  )
  const panel = await (place === 'embedded' ? embeddedPanel(page) : chromium.openPanel(page))
  await panel.show('Renders')
  // Only a connected panel has a toolbar, and a production build's earlier renders are not kept.
  await panel.find('.segments button', 'Overview')
  await page.evaluate(`makeRenders(${MANY})`)
  // The agent sends so long a log a little at a time, so each fifth of it gets a wait of its own.
  const spared = async (): Promise<number> =>
    parseInt((await panel.texts('.renders-finding .badge'))[0]?.replace(',', '') ?? '0')
  for (const least of [20_000, 40_000, 60_000, 80_000, 99_500]) {
    await until(async () => (await spared()) >= least, panel.text)
  }
  await panel.find('.renders-finding', 'main.tsx')
  await page.evaluate(`void keepClicking(${APP_CLICK_MS})`)
  const rounds: number[][] = []
  while (rounds.length < CLICK_ROUNDS) {
    const times: number[] = []
    for (const click of CLICKS) times.push(await timeClick(panel, click))
    rounds.push(times.sort((a, b) => a - b))
  }
  await page.close()
  const result = (which: string, position: number): Result => ({
    work: `From a click to its answer, with over ${spelt(MANY)} renders in the log and the panel ${place}: ${which}`,
    unit: 'ms',
    samples: { panel: rounds.map((times) => times.at(position)!), target: rounds.map(() => CLICK_TARGET_MS) },
    limits: { target: 1 },
  })
  return [
    result(`the median of ${CLICKS.length} kinds`, CLICKS.length / 2),
    result('the slowest of them', -1),
  ]
}

export default async function run(): Promise<Result[]> {
  const site = await serveSite('bench/long-log', { mode: 'production', sourcemap: true })
  const chromium = await launchChromium({ extension: true })
  try {
    const parts = {
      growth: () => growth(chromium, site.url),
      devtools: () => clicks(chromium, site.url, 'in DevTools'),
      embedded: () => clicks(chromium, site.url, 'embedded'),
    }
    // `npm run bench -- long-log --growth` measures that part alone.
    const all = Object.entries(parts)
    const named = all.filter(([name]) => process.argv.includes(`--${name}`))
    const results: Result[] = []
    for (const [, measure] of named.length ? named : all) results.push(...(await measure()))
    return results
  } finally {
    await chromium.close()
    await site.close()
  }
}
