// One pass through the steps, in a browser context of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'puppeteer-core'
import type { NotedRecording, Watch } from '../../bridge/e2e/watch.ts'
import type { ReplayOptions } from '../arguments.ts'
import { watchIn } from '../browser.ts'
import { sharedEnds, varyBetween } from '../page-differences.ts'
import type { Step } from '../reading.ts'
import { readPageTexts, type PageText } from './page-texts.ts'
import { stepFailure, type PlannedStep, type Script } from './script.ts'
import { followSettling } from './settle.ts'

export interface Pass {
  recording: NotedRecording
  steps: Step[]
  excerpt: Watch['excerpt']
}

export interface PassOptions extends ReplayOptions {
  /** Also waits at the end, to see which texts change by themselves. */
  findsClocks: boolean
  onStep(step: Omit<Step, 'page'>): void
}

/** Long enough for a clock with seconds to move. */
const CLOCK_MS = 1100

/** By holder, the words at the ends of its text that stayed while nobody did anything. */
function findMoving(earlier: readonly PageText[], later: readonly PageText[]): Map<string, [number, number]> {
  const texts = new Map(earlier.map(({ holder, text }) => [holder, text]))
  const moved = later.filter(({ holder, text }) => (texts.get(holder) ?? text) !== text)
  return new Map(moved.map(({ holder, text }) => [holder, sharedEnds(texts.get(holder)!, text)]))
}

export async function takePass(browser: Browser, script: Script, options: PassOptions): Promise<Pass> {
  const { redact = [], out, findsClocks, onStep } = options
  const context = await browser.createBrowserContext()
  const page = await context.newPage()
  const watch = await watchIn(page, options, true)
  const settle = await followSettling(page, watch, options.throttle)
  const readTexts = (): Promise<PageText[]> => readPageTexts(page, watch, redact)
  const hide = async (texts: string[]): Promise<string[]> =>
    (await watch.hide(page.mainFrame(), texts)) ?? texts
  const taken: { step: Omit<Step, 'page'>; texts: PageText[] }[] = []
  let counted = 0

  async function take(planned: PlannedStep): Promise<void> {
    await planned.act()
    await settle()
    if (page.isClosed()) throw new Error('the page has closed')
    const [ms, renders] = [await watch.lap(), watch.countRenders() - counted]
    counted += renders
    // The page may have begun to navigate since it rested.
    const texts = await readTexts().catch(() => settle().then(readTexts))
    const [name = ''] = await hide([planned.name])
    const times = ms === undefined ? [] : [Math.round(ms * 10) / 10]
    const step = { id: taken.length, number: planned.number, name, renders, times }
    taken.push({ step, texts })
    onStep(step)
  }

  await script(page, (planned) =>
    take(planned).catch((error: unknown) => Promise.reject(stepFailure(planned, error))),
  )
  const [ended, last] = [performance.now(), taken.at(-1)?.texts ?? []]
  const recording = await watch.record({ values: out !== undefined })
  if (findsClocks) await sleep(Math.max(0, ended + CLOCK_MS - performance.now()))
  const moving = findMoving(last, findsClocks ? await readTexts().catch(() => []) : [])

  const steps: Step[] = []
  for (const { step, texts } of taken) {
    const steady = texts.map(({ holder, text }) =>
      moving.has(holder) ? varyBetween(text, moving.get(holder)!) : text,
    )
    // A text may have turned out to be a secret only in a later step.
    const [name = '', ...shown] = await hide([step.name, ...steady])
    steps.push({ ...step, name, page: shown })
  }
  await context.close()
  return { recording, steps, excerpt: watch.excerpt }
}
