// The watching of one page, which `watchPage` and the command share.
import { randomUUID } from 'node:crypto'
import type { Excerpt, Place } from '../analysis/places/types.ts'
import type { Recorded } from '../analysis/recordings/answer-offline.ts'
import { collectRecording } from '../analysis/recordings/export.ts'
import { mergeRecordings } from '../analysis/recordings/merge.ts'
import { noteAllGaps } from '../analysis/report/gaps.ts'
import { rowsOf, type Tables } from '../protocol/tables.ts'
import {
  addFirstScript,
  callFrame,
  loadedFrames,
  within,
  type DrivenFrame,
  type DrivenPage,
} from './driver.ts'
import { noteGaps, requireReact } from './gaps.ts'
import { injectedCode } from './injected-code.ts'
import { followPlaces } from './load-places.ts'
import type { Load } from './load.ts'
import { followLoads } from './loads.ts'
import type { CheckedOptions } from './options.ts'
import type { Letter, PageSettings } from '../protocol/injected.ts'
import { startProfiler, type Profiler } from './profiler.ts'

const FRAME_MS = 5000

/** A recording, with what it is known to lack. */
export interface NotedRecording extends Recorded {
  notes: string[]
}

export interface Watch {
  /** Waits until the page rests, and takes all that its agents hold. Gives `false` if it did not rest in time. */
  catchUp(timeout?: number): Promise<boolean>
  /** The same without waiting. */
  takeHeld(): Promise<void>
  clear(): Promise<void>
  /** Of all that has been taken, also once the page has closed. `values` fetches what only the panel shows. */
  record(options: { values: boolean }): Promise<NotedRecording>
  /** Reads the source maps now, while the page is there to fetch them. */
  readPlaces(): Promise<unknown>
  /** The renders that have been taken, listed or not. */
  countRenders(): number
  /** The profile's milliseconds since the last call. */
  lap(): Promise<number | undefined>
  /** The texts, without what `redact` and the hiding of passwords keep in that frame. */
  hide(frame: DrivenFrame, texts: string[]): Promise<string[] | undefined>
  excerpt(place: Place): Promise<Excerpt | undefined>
  stop(): Promise<void>
}

/** Starts an agent in the documents that the page has now, and in all to come. Returns the function that stops them. */
async function inject(page: DrivenPage, settings: PageSettings): Promise<() => Promise<unknown>> {
  const code = await injectedCode()
  // Stacks name the script by its sourceURL, which is how our frames are told from the app's.
  const script = (late: boolean): string =>
    `(() => {\n${code}\ninjected.watchDocument(${JSON.stringify(settings)}, ${late})\n})()\n//# sourceURL=storelens-agent.js\n`
  const removeScript = await addFirstScript(page, script(false))
  const inEachFrame = (run: (frame: DrivenFrame) => Promise<unknown>) =>
    Promise.allSettled(loadedFrames(page).map((frame) => within(FRAME_MS, run(frame))))
  const stop = async (): Promise<unknown> => {
    await removeScript().catch(() => {})
    return inEachFrame((frame) => callFrame(frame, settings.channel, 'stop'))
  }

  const [top] = await inEachFrame((frame) => frame.evaluate(script(true)))
  // The agent checks `redact` and `limit`, as it does for `startBridge`. Any other failure is a navigation.
  const refusal = top?.status === 'rejected' && /storelens: .*/.exec(String(top.reason))?.[0]
  if (!refusal) return stop
  await stop()
  throw new Error(refusal)
}

/** A document that has gone can no longer be asked for its values, so its rows keep only their previews. */
async function withValues(load: Load, tables: Tables): Promise<Recorded> {
  const { commands, request } = load
  return collectRecording({ tables, commands, request }).catch(() => ({ tables, pages: [], replies: [] }))
}

export async function startWatch(page: DrivenPage, options: CheckedOptions): Promise<Watch> {
  const { redact, limit, maps } = options
  const channel = `__storelens_${randomUUID().slice(0, 8)}`
  const loads = followLoads(page, channel)
  const places = await followPlaces(page, channel, maps)
  let stopped = false
  let profiler: Profiler | undefined
  let restless: number | undefined
  let stopAgents: () => Promise<unknown>
  try {
    await page.exposeFunction(channel, (letter: Letter): boolean => {
      if (stopped) return false
      loads.of(letter.load).take(letter)
      places.heardFrom(loads.of(letter.load))
      profiler?.collectSoon()
      return true
    })
    stopAgents = await inject(page, { channel, redact, limit })
  } catch (error) {
    places.stop()
    throw error
  }
  if (options.profile) profiler = await startProfiler(page)

  async function withProfile(recorded: Recorded, notes: string[]): Promise<Recorded> {
    if (!profiler) return recorded
    await profiler.collect()
    const obstacle = profiler.obstacle()
    if (obstacle) {
      notes.push(`There is no profile, because ${obstacle}.`)
      return recorded
    }
    const { tables, untimed } = await places.withProfile(recorded.tables, profiler.stretches())
    if (untimed) {
      notes.push(
        `The profile has no time for ${untimed} of the renders. It misses frames of other sites, and may miss the end of a page that navigates away.`,
      )
    }
    return { ...recorded, tables }
  }

  return {
    async catchUp(timeout = options.timeout) {
      const rested = await loads.waitForRest(timeout)
      await loads.takeHeld()
      restless = rested || page.isClosed() ? undefined : timeout
      return rested
    },
    takeHeld: loads.takeHeld,
    async clear() {
      await Promise.all([profiler?.clear(), ...loads.all().map((load) => load.clear())])
    },
    async record({ values }) {
      requireReact(loads.all())
      const notes = noteGaps(loads.all())
      if (restless !== undefined)
        notes.push(`The page was still rendering after ${restless} ms, so the counts may vary.`)
      const kept = loads
        .all()
        .filter((load) => load.hasLog || (load.frame && (load.top || load.react === 'found')))
      const parts = await Promise.all(
        kept.map(async (load) => {
          const tables = await places.withPlaces(load, load.steadyTables())
          return values ? withValues(load, tables) : { tables, pages: [], replies: [] }
        }),
      )
      const main = kept.findLastIndex(({ top }) => top)
      const recorded = await withProfile(mergeRecordings(parts, Math.max(main, 0)), notes)
      return { ...recorded, notes: [...notes, ...noteAllGaps(recorded.tables)] }
    },
    readPlaces: () => Promise.all(loads.all().map((load) => places.withPlaces(load, load.tables))),
    countRenders: () =>
      loads.all().reduce((sum, { tables }) => sum + (rowsOf(tables, 'renderStatus')[0]?.seen ?? 0), 0),
    lap: async () => profiler?.lap(),
    hide: (frame, texts) => callFrame(frame, channel, 'hide', texts),
    excerpt: places.excerpt,
    async stop() {
      stopped = true
      places.stop()
      await Promise.all([stopAgents(), profiler?.stop()])
    },
  }
}
