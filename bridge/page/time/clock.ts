import { guarded } from '../react/accessor.ts'

/** Why no time can be taken. */
export type Untimed = 'clock' | 'hidden' | 'unsupported'

export const LONG_FRAMES = 'long-animation-frame'
const NATIVE_NOW = /^function now\(\) \{\s+\[native code\]\s+\}$/

export const canObserve = (type: string): boolean =>
  !!globalThis.PerformanceObserver?.supportedEntryTypes?.includes(type)

export const canTime = (): boolean => canObserve('event') || canObserve(LONG_FRAMES)

/** Hears the browser's performance entries of one type, if it has that type, until the returned function is called. */
export function observeEntries<Entry>(type: string, hear: (entry: Entry) => void, options = {}): () => void {
  if (!canObserve(type)) return () => {}
  const observer = new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) guarded(hear, entry as Entry)
  })
  observer.observe({ type, ...options })
  return () => observer.disconnect()
}

let knownReal: unknown

/** Playwright's clock and fake timers replace `performance.now`, along with the timers. */
export function hasRealClock(): boolean {
  const { now } = performance
  if (now !== knownReal && NATIVE_NOW.test(Function.prototype.toString.call(now))) knownReal = now
  return now === knownReal
}

export const whyUntimed = (): Untimed | undefined =>
  !hasRealClock() ? 'clock' : document.hidden ? 'hidden' : undefined

/** Browsers give no finer time. */
export const roundMs = (ms: number): number => Math.max(0, Math.round(ms * 10) / 10)
