import { setTimeout as sleep } from 'node:timers/promises'
import { callFrame, loadedFrames, within, type DrivenFrame, type DrivenPage } from './driver.ts'
import { Load } from './load.ts'

const POLL_MS = 20
/** With no commit for this long, the effects of the last one have run, and their renders too. */
const QUIET_MS = 100
/** A frame that is out of sight, or whose clock is faked, is never painted. */
const PAINT_MS = 500
const FLUSH_MS = 30_000

/** Every document that the page has had since it was first watched. */
export function followLoads(page: DrivenPage, channel: string) {
  const loads = new Map<string, Load>()

  function loadOf(id: string): Load {
    if (!loads.has(id)) loads.set(id, new Load(id, channel))
    return loads.get(id)!
  }

  /** Gives `false` if the page was still rendering when the time was up. */
  async function waitForRest(timeout: number): Promise<boolean> {
    const deadline = performance.now() + timeout
    let last = { commits: '', since: performance.now() }
    while (!page.isClosed()) {
      const asked = performance.now()
      const patience = Math.max(deadline - asked, PAINT_MS)
      const answers = await Promise.allSettled(
        loadedFrames(page).map((frame) => within(patience, callFrame(frame, channel, 'activity'))),
      )
      const seen = answers.flatMap((answer) => (answer.status === 'fulfilled' && answer.value) || [])
      const commits = seen.flatMap(({ load, commits }) => (commits ? load + commits : [])).join()
      // A call fails while its frame navigates.
      const busy = answers[0]?.status === 'rejected' || seen.some(({ pending }) => pending)
      if (busy || commits !== last.commits) last = { commits, since: performance.now() }
      else if (asked - last.since >= (seen.some(({ unpainted }) => unpainted) ? PAINT_MS : QUIET_MS))
        return true
      if (performance.now() > deadline) break
      await sleep(POLL_MS)
    }
    return false
  }

  async function flushFrame(frame: DrivenFrame): Promise<Load | undefined> {
    const deadline = performance.now() + FLUSH_MS
    const flushed = await within(FLUSH_MS, callFrame(frame, channel, 'flush'))
    if (!flushed) return
    const load = Object.assign(loadOf(flushed.load), { frame, react: flushed.react })
    // The driver may pass on an answer before the news that was sent ahead of it.
    while (load.received < flushed.sent && performance.now() < deadline && !page.isClosed()) await sleep(1)
    await load.deliver()
    if (load.restarted) {
      load.restarted = false
      return flushFrame(frame)
    }
    // Any agent sends a batch before each reply, so it is asked for nothing until only the reply comes.
    for (
      let before = -Infinity;
      !flushed.isWhole && load.received > before + 1 && performance.now() < deadline;
    ) {
      before = load.received
      await load.request('collect', { wanted: [] })
    }
    return load
  }

  return {
    all: (): Load[] => [...loads.values()],
    of: loadOf,

    waitForRest,

    /** Takes all that the page's agents hold. */
    async takeHeld(): Promise<void> {
      const present = await Promise.all(loadedFrames(page).map((frame) => flushFrame(frame).catch(() => {})))
      for (const load of loads.values()) if (!present.includes(load)) load.frame = undefined
    },
  }
}
