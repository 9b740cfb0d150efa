// A step is over when its requests, its short timers and its renders are, so a slow machine sees the same page.
import { setTimeout as sleep } from 'node:timers/promises'
import type { HTTPRequest, Page } from 'puppeteer-core'
import { within } from '../../bridge/e2e/driver.ts'
import type { Watch } from '../../bridge/e2e/watch.ts'

const POLL_MS = 20
const PATIENCE_MS = 5000
/** For a page that did not rest in the last step, and likely never will. */
const SHORT_PATIENCE_MS = 1000
const TIMERS = 'storelens.timers'
const AWAITED_REQUESTS = new Set(['document', 'script', 'stylesheet', 'fetch', 'xhr'])

/** Runs in the page. It notes when each short timer is due, and leaves the callbacks as they are. */
function followTimers(key: string): void {
  const LONGEST_MS = 1000
  /** A timer that has been set again so often as soon as it was due is a clock or a poll, which never ends. */
  const ROUNDS = 2
  const AT_ONCE_MS = 500
  const now = performance.now.bind(performance)
  const waiting = new Map<unknown, { due: number; round: number }>()
  const newest = new Map<string, { due: number; round: number }>()

  globalThis.setTimeout = new Proxy(setTimeout, {
    apply(set, self, args: unknown[]) {
      const id: unknown = Reflect.apply(set, self, args)
      const [callback, delay] = args
      if (typeof callback !== 'function' || typeof delay !== 'number' || delay > LONGEST_MS) return id
      const code = Function.prototype.toString.call(callback)
      const kind = code.includes('[native code]') ? `${delay}` : code
      const [time, last] = [now(), newest.get(kind)]
      const follows = last && last.due <= time + 1 && time < last.due + AT_ONCE_MS
      const timer = { due: time + delay, round: follows ? last.round + 1 : 0 }
      newest.set(kind, timer)
      if (timer.round < ROUNDS) waiting.set(id, timer)
      return id
    },
  })
  globalThis.clearTimeout = new Proxy(clearTimeout, {
    apply(clear, self, args: unknown[]) {
      const timer = waiting.get(args[0])
      if (timer && timer.due > now()) timer.due = -Infinity
      return Reflect.apply(clear, self, args) as unknown
    },
  })
  Object.defineProperty(globalThis, Symbol.for(key), {
    value(): boolean {
      for (const [id, { due }] of waiting) if (due < now()) waiting.delete(id)
      return waiting.size > 0
    },
  })
}

/** Returns the function that waits for a step to be over. */
export async function followSettling(page: Page, watch: Watch, throttle = 1): Promise<() => Promise<void>> {
  const requests = new Set<HTTPRequest>()
  page.on(
    'request',
    (request) => void (AWAITED_REQUESTS.has(request.resourceType()) && requests.add(request)),
  )
  page.on('requestfinished', (request) => void requests.delete(request))
  page.on('requestfailed', (request) => void requests.delete(request))
  // Under the agent's name, so that neither a stack nor the profile takes it for the app's code.
  await page.evaluateOnNewDocument(`(${followTimers})('${TIMERS}')\n//# sourceURL=storelens-agent.js`)
  let patience = throttle * PATIENCE_MS

  async function isBusy(): Promise<boolean> {
    const asked = page.evaluate(`globalThis[Symbol.for('${TIMERS}')]?.()`)
    // The call fails while the page navigates.
    return !!(await within(patience, asked).catch(() => !page.isClosed())) || requests.size > 0
  }

  return async () => {
    const deadline = performance.now() + patience
    const keepsWaiting = async (): Promise<boolean> => performance.now() < deadline && (await isBusy())
    let rested: boolean
    do {
      while (await keepsWaiting()) await sleep(POLL_MS)
      rested = await watch.catchUp(patience)
    } while (await keepsWaiting())
    // What is still open is a stream or a long poll.
    requests.clear()
    patience = throttle * (rested ? PATIENCE_MS : SHORT_PATIENCE_MS)
  }
}
