// Samples the page's processor over the DevTools protocol, which only Chromium has.
import { readSamples, type BrowserProfile, type Sampled } from '../analysis/profile/samples.ts'
import { within, type DrivenPage } from './driver.ts'

interface Session {
  send(method: string, parameters?: object): Promise<unknown>
  detach(): Promise<void>
}

/** Puppeteer has the first, and Playwright the second. */
interface PageWithProtocol {
  createCDPSession?(): Promise<Session>
  context?(): { newCDPSession(page: unknown): Promise<Session> }
}

export interface Profiler {
  /** Takes the samples so far. It goes on sampling. */
  collect(): Promise<void>
  collectSoon(): void
  /** Milliseconds of the app's scripts, style and layout since the last call. The agent's own are left out. */
  lap(): Promise<number | undefined>
  clear(): Promise<void>
  stretches(): readonly Sampled[]
  /** Why there are no samples, as the end of a sentence. */
  obstacle(): string | undefined
  stop(): Promise<void>
}

const INTERVAL_MICROSECONDS = 200
const BRIDGE = 'storelens'
/** A navigation takes with it the samples that have not been collected. */
const SOON_MS = 500
const ANSWER_MS = 30_000
/** If the page's clock and the browser's are further apart than this, a navigation came between the two readings. */
const SAME_DOCUMENT_MS = 5000
const READ_CLOCKS =
  '[Date.now(), performance.now(), /^function now\\(\\) . .native/.test(Date.now + performance.now)]'

async function openSession(page: DrivenPage & PageWithProtocol): Promise<Session> {
  const session = await (page.createCDPSession?.() ?? page.context!().newCDPSession(page))
  await session.send('Performance.enable')
  await session.send('Profiler.enable')
  await session.send('Profiler.setSamplingInterval', { interval: INTERVAL_MICROSECONDS })
  await session.send('Profiler.start')
  return session
}

/** It never rejects: where the browser has no sampler, it says so and takes no samples. */
export async function startProfiler(page: DrivenPage): Promise<Profiler> {
  let obstacle: string | undefined
  const session = await openSession(page).catch(() => void (obstacle = 'only Chromium can be profiled'))
  const send = async <Answer>(method: string, parameters?: object): Promise<Answer> =>
    (await within(ANSWER_MS, session!.send(method, parameters))) as Answer
  let stretches: Sampled[] = []
  let offset: number | undefined
  /** By the profile's clock: when the last stretch ended, and by when the next one had begun. */
  let last = { end: 0, restarted: 0 }
  let layout = { document: 0, ms: 0 }
  let lapMs: number | undefined
  let soon: NodeJS.Timeout | undefined
  let turn: Promise<unknown> = Promise.resolve()

  async function evaluate<Value>(expression: string): Promise<Value | undefined> {
    const parameters = { expression, returnByValue: true }
    return (await send<{ result: { value?: Value } }>('Runtime.evaluate', parameters)).result.value
  }

  async function readMetrics(): Promise<Record<string, number>> {
    const { metrics } = await send<{ metrics: { name: string; value: number }[] }>('Performance.getMetrics')
    return Object.fromEntries(metrics.map(({ name, value }) => [name, value * 1000]))
  }

  async function takeStretch(): Promise<void> {
    // Sent together, so that the page runs next to nothing in between. A second profile bridges the gap: a sampler
    // that starts afresh takes long to list the page's code, and does not know the loops that are optimised already.
    const [, stopped, , clocks, metrics] = await Promise.all([
      evaluate(`console.profile('${BRIDGE}')`),
      send<{ profile: BrowserProfile }>('Profiler.stop'),
      send('Profiler.start'),
      evaluate<[number, number, boolean]>(`console.profileEnd?.('${BRIDGE}'), ${READ_CLOCKS}`),
      readMetrics(),
    ])
    const { Timestamp = 0, NavigationStart = 0, LayoutDuration = 0, RecalcStyleDuration = 0 } = metrics
    const [date = 0, sinceLoad = Infinity, isReal = true] = clocks ?? []
    if (!isReal) obstacle = "the page's clock is faked, and the samples cannot be matched with its renders"
    else if (Math.abs(Timestamp - NavigationStart - sinceLoad) < SAME_DOCUMENT_MS)
      offset = date - sinceLoad - NavigationStart

    const { profile } = stopped
    const [start, end] = [profile.startTime / 1000, profile.endTime / 1000]
    const samples = readSamples(profile, offset ?? 0)
    // A navigation to another process starts the sampler afresh, and what it had is lost.
    const from = start <= last.restarted ? last.end : start
    if (offset !== undefined) stretches.push({ from: from + offset, to: end + offset, samples })
    last = { end, restarted: Timestamp }

    const laidOut = LayoutDuration + RecalcStyleDuration
    const added = laidOut - (layout.document === NavigationStart ? layout.ms : 0)
    layout = { document: NavigationStart, ms: laidOut }
    lapMs = samples.reduce((sum, { ms }) => sum + ms, (lapMs ?? 0) + Math.max(added, 0))
  }

  /** A stretch that could not be taken shows as renders with no time. */
  async function collect(): Promise<void> {
    if (session) await (turn = turn.then(takeStretch).catch(() => {}))
  }

  return {
    collect,
    collectSoon() {
      soon ??= setTimeout(() => void collect().then(() => (soon = undefined)), SOON_MS).unref()
    },
    async lap() {
      await collect()
      const ms = lapMs
      lapMs = undefined
      return ms
    },
    async clear() {
      await collect()
      stretches = []
    },
    stretches: () => stretches,
    obstacle: () => obstacle,
    async stop() {
      clearTimeout(soon)
      if (session) await within(ANSWER_MS, session.detach()).catch(() => {})
    },
  }
}
