// An embedded panel shares the app's thread. So while news keeps coming, the panel shows it only as often as it can afford.
import { BATCH_MS } from '../../bridge/protocol/limits.ts'

/** With no news for this long, the page has come to rest. */
const PAUSE_MS = BATCH_MS * 2.5
/** After dear work the pause has to be this many times as long as the work, or a slow ticker would count as rest. */
const PAUSE_PER_WORK = 5
const LONGEST_WAIT_MS = 10_000

/** All that the panel has spent on news, on this thread. */
let spentMs = 0
let isMetering = false

/** Counts work as the panel's, together with the render that React then does in a microtask. */
export function metered(work: () => void): void {
  if (isMetering) return work()
  isMetering = true
  const start = performance.now()
  try {
    work()
  } finally {
    queueMicrotask(() => {
      isMetering = false
      spentMs += performance.now() - start
    })
  }
}

export interface Pacer {
  now(): void
  /** At once if the last showing has been paid for, and else when it has, or when the news pauses. */
  soon(): void
}

/** `share` is the part of the thread's time that showing, and the analysis that follows it, may take. */
export function createPacer(show: () => void, share: number): Pacer {
  let last = { at: -Infinity, spentMs }
  let timer: ReturnType<typeof setTimeout> | undefined

  function now(): void {
    clearTimeout(timer)
    last = { at: performance.now(), spentMs }
    metered(show)
  }

  function soon(): void {
    const cost = spentMs - last.spentMs
    const wait = last.at + Math.min(cost / share, LONGEST_WAIT_MS) - performance.now()
    if (wait <= 0) return now()
    clearTimeout(timer)
    timer = setTimeout(now, Math.min(wait, Math.max(PAUSE_MS, cost * PAUSE_PER_WORK)))
  }

  return { now, soon }
}
