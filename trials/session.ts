import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import { launchChromium, type Chromium } from '../test/browser/harness/index.ts'
import { painted, type App } from './steps.ts'

/** Longer than the apps' own animations and delays, so that each step has ended before the next. */
const PAUSE_MS = 700
const LOAD_MS = 60_000

export interface Tab {
  chromium: Chromium
  page: Page
}

/** What a person and the console saw of one pass through an app's steps. */
export interface Pass {
  /** The page's text, fields and inline positions after each step. */
  screens: Record<string, string>
  /** Console messages, uncaught errors, and requests to other hosts. */
  logs: string[]
  /** Processor time of the page's main thread during the steps. */
  ms: number
}

/** A browser that can find no host but this one. */
export async function openTab(extension = false): Promise<Tab> {
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
  const chromium = await launchChromium({ extension, args })
  const page = await chromium.open('about:blank')
  page.setDefaultTimeout(LOAD_MS)
  await page.setViewport({ width: 1366, height: 768 })
  return { chromium, page }
}

function readScreen(): string {
  const all = <Found extends HTMLElement>(selector: string): Found[] => [
    ...document.querySelectorAll<Found>(selector),
  ]
  return [
    document.body.innerText,
    ...all<HTMLInputElement>('input:not([type=hidden])').map(({ value, checked }) => `${value} ${checked}`),
    ...all('[style*=translate]').map(({ style }) => style.transform),
  ].join('\n')
}

/** Loads an app afresh and goes through its steps. `timed` leaves out what is only there to be compared. */
export async function useApp(page: Page, app: App, url: string, { timed = false } = {}): Promise<Pass> {
  const pass: Pass = { screens: {}, logs: [], ms: 0 }
  const { origin } = new URL(url)
  const listeners = {
    console: (message: { type(): string; text(): string }) =>
      pass.logs.push(`${message.type()}: ${message.text()}`),
    pageerror: (error: unknown) => pass.logs.push(`uncaught: ${error}`),
    request: (request: { url(): string }) =>
      request.url().startsWith('http') &&
      !request.url().startsWith(origin) &&
      pass.logs.push(`request: ${request.url()}`),
  }
  for (const [event, listener] of Object.entries(listeners)) page.on(event as 'pageerror', listener as never)
  const session = await page.createCDPSession()
  await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'local_storage' })
  await page.mouse.move(0, 0)
  await page.goto(url)
  await app.loaded(page)
  await sleep(timed ? PAUSE_MS : 2 * PAUSE_MS)

  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  async function busyMs(): Promise<number> {
    const { metrics } = await session.send('Performance.getMetrics')
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration')!.value
  }
  const before = await busyMs()
  for (const [name, step] of Object.entries(app.steps)) {
    await step(page).catch((cause: unknown) => {
      throw new Error(`The step "${name}" failed. The page logged:\n${pass.logs.join('\n')}`, { cause })
    })
    await painted(page)
    if (timed) continue
    await sleep(PAUSE_MS)
    pass.screens[name] = await page.evaluate(readScreen)
  }
  // A watcher sends or draws some of its work later, and that counts too.
  if (timed) await sleep(PAUSE_MS)
  pass.ms = (await busyMs()) - before
  await session.detach()
  for (const [event, listener] of Object.entries(listeners)) page.off(event as 'pageerror', listener as never)
  return pass
}

/** How a watched pass differs from an unwatched one. Numbers in a log are times and ports, and are not compared. */
export function differences(watched: Pass, unwatched: Pass): string[] {
  const [now, before] = [watched, unwatched].map(({ logs }) => logs.map((line) => line.replace(/\d+/g, '0')))
  return [
    ...Object.keys(unwatched.screens)
      .filter((step) => watched.screens[step] !== unwatched.screens[step])
      .map((step) => `the page after "${step}"`),
    ...now!.filter((line) => !before!.includes(line)).map((line) => `logged ${line}`),
    ...before!.filter((line) => !now!.includes(line)).map((line) => `did not log ${line}`),
  ]
}
