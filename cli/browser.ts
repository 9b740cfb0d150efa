// The user's own Chrome, with a watched page in it.
import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { asDriven, within } from '../bridge/e2e/driver.ts'
import { checkOptions } from '../bridge/e2e/options.ts'
import { startWatch, type Watch } from '../bridge/e2e/watch.ts'
import { CHROMIUM, findInstalled, isRoot } from '../scripts/installed-browsers.js'
import type { BrowserOptions } from './arguments.ts'
import { causeOf } from './print/text.ts'

const CLOSE_MS = 5000
const VIEWPORT = { width: 1280, height: 800 }
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const UNREACHED: Record<string, string> = {
  CONNECTION_REFUSED: 'no server answers there. Start the app first',
  NAME_NOT_RESOLVED: 'its host was not found',
  FILE_NOT_FOUND: 'there is no such file',
}

/** Chromium's `net::ERR_…` in words, or any other cause as it is. */
export function explainCause(error: unknown): string {
  const [, code, address] = /net::ERR_(\w+) at (\S+)/.exec(causeOf(error)) ?? []
  return code ? `${address} could not be opened: ${UNREACHED[code] ?? `net::ERR_${code}`}` : causeOf(error)
}

async function launch(visible: boolean, ownSize: boolean): Promise<Browser> {
  const executablePath: string | undefined = findInstalled(CHROMIUM)
  if (!executablePath)
    throw new Error('storelens: found no Chrome or Chromium. Install one, or set CHROME_PATH to its program.')
  try {
    return await puppeteer.launch({
      executablePath,
      headless: !visible,
      // With a pipe no other program can reach the browser, and it ends when this process does.
      pipe: true,
      defaultViewport: ownSize ? null : VIEWPORT,
      ...{ handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false },
      // Chromium refuses to start as root with its sandbox on.
      args: ['--disable-component-update', ...(isRoot ? ['--no-sandbox'] : [])],
    })
  } catch (error) {
    const { env, platform } = process
    const hasNoScreen = visible && platform === 'linux' && !env.DISPLAY && !env.WAYLAND_DISPLAY
    const cause = hasNoScreen ? 'there is no display to show it on' : causeOf(error)
    throw new Error(`storelens: ${executablePath} could not be started: ${cause}.`, { cause: error })
  }
}

/** The browser has ended by the time this settles, whatever became of the work. */
export async function withBrowser<Result>(
  { visible = false, ownSize = false }: { visible?: boolean; ownSize?: boolean },
  work: (browser: Browser) => Promise<Result>,
): Promise<Result> {
  const browser = await launch(visible, ownSize)
  try {
    return await work(browser)
  } finally {
    await within(CLOSE_MS, browser.close()).catch(() => browser.process()?.kill('SIGKILL'))
  }
}

export async function watchIn(page: Page, options: BrowserOptions, profile: boolean): Promise<Watch> {
  const { redact, limit, maps, throttle } = options
  const watch = await startWatch(asDriven(page), checkOptions({ redact, limit, maps, profile }))
  if (throttle) await page.emulateCPUThrottling(throttle)
  return watch
}

/** The first Ctrl+C aborts the signal, so that the work can end in order. A second one ends the process. */
export async function hearingInterrupts<Result>(
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController()
  const interrupt = (): void =>
    controller.signal.aborted ? process.exit(2) : controller.abort(new Error('storelens: interrupted.'))
  for (const name of SIGNALS) process.on(name, interrupt)
  try {
    return await work(controller.signal)
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt)
  }
}

export const whenAborted = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => {
    signal.throwIfAborted()
    signal.addEventListener('abort', () => reject(signal.reason as Error), { once: true })
  })
