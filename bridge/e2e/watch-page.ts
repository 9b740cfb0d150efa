import { randomUUID } from 'node:crypto'
import type { Tables } from '../protocol/tables.ts'
import type { Recorded } from '../analysis/recordings/answer-offline.ts'
import { collectRecording } from '../analysis/recordings/export.ts'
import { toFile } from '../analysis/recordings/format.ts'
import { IMPORT_BYTES } from '../analysis/recordings/import.ts'
import { mergeRecordings } from '../analysis/recordings/merge.ts'
import { noteUnseen } from '../analysis/report/gaps.ts'
import { buildReport } from '../analysis/report/report.ts'
import { addFirstScript, asDriven, callFrame, loadedFrames, within } from './driver.ts'
import type { DrivenPage, WatchablePage } from './driver.ts'
import { noteGaps, requireReact } from './gaps.ts'
import { injectedCode } from './injected-code.ts'
import type { Load } from './load.ts'
import { followPlaces } from './load-places.ts'
import { followLoads } from './loads.ts'
import { checkOptions, type Lens, type WatchOptions } from './options.ts'
import type { Letter, PageSettings } from './page-api.ts'
import { writeWhole } from './write-whole.ts'

const FRAME_MS = 5000
const watched = new WeakSet<WatchablePage>()

/** Starts an agent in the documents that the page has now, and in all to come. Returns the function that stops them. */
async function inject(page: DrivenPage, settings: PageSettings): Promise<() => Promise<unknown>> {
  const code = await injectedCode()
  // Stacks name the script by its sourceURL, which is how our frames are told from the app's.
  const script = (late: boolean): string =>
    `(() => {\n${code}\ninjected.watchDocument(${JSON.stringify(settings)}, ${late})\n})()\n//# sourceURL=storelens-agent.js\n`
  const removeScript = await addFirstScript(page, script(false))
  const inEachFrame = (run: (frame: ReturnType<typeof loadedFrames>[number]) => Promise<unknown>) =>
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

/**
 * Watches the renders of a Playwright or Puppeteer page, with no extension and no change to the app. Call it before
 * `goto`.
 *
 * @example
 * const lens = await watchPage(page)
 * await page.goto(address)
 * await page.click('#save')
 * const { findings } = await lens.report()
 */
export async function watchPage(watchable: WatchablePage, options: WatchOptions = {}): Promise<Lens> {
  const page = asDriven(watchable)
  const { redact, limit, timeout, maps } = checkOptions(options)
  if (page.isClosed()) throw new Error('storelens: the page is closed, so it cannot be watched.')
  if (watched.has(page)) throw new Error('storelens: this page is being watched already. Call stop() first.')

  const channel = `__storelens_${randomUUID().slice(0, 8)}`
  const loads = followLoads(page, channel)
  const places = await followPlaces(page, channel, maps)
  watched.add(page)
  const warned = new Set<string>()
  let stopped = false
  let stopAgents: () => Promise<unknown>
  try {
    await page.exposeFunction(channel, (letter: Letter): boolean => {
      if (stopped) return false
      loads.of(letter.load).take(letter)
      places.heardFrom(loads.of(letter.load))
      return true
    })
    stopAgents = await inject(page, { channel, redact, limit })
  } catch (error) {
    places.stop()
    watched.delete(page)
    throw error
  }

  async function catchUp(call: string): Promise<boolean> {
    if (stopped) throw new Error(`storelens: ${call}() was called after stop().`)
    const rested = await loads.catchUp(timeout)
    if (page.isClosed()) throw new Error(`storelens: the page is closed. Call ${call}() before it closes.`)
    return rested
  }

  async function record(call: 'report' | 'save'): Promise<{ recorded: Recorded; notes: string[] }> {
    const rested = await catchUp(call)
    requireReact(loads.all())
    const notes = noteGaps(loads.all())
    if (!rested) notes.push(`The page was still rendering after ${timeout} ms, so the counts may vary.`)

    const kept = loads
      .all()
      .filter((load) => load.hasLog || (load.frame && (load.top || load.react === 'found')))
    const parts = await Promise.all(
      kept.map(async (load) => {
        const tables = await places.withPlaces(load, load.steadyTables())
        return call === 'save' ? withValues(load, tables) : { tables, pages: [], replies: [] }
      }),
    )
    const main = kept.findLastIndex(({ top }) => top)
    const recorded = mergeRecordings(parts, Math.max(main, 0))
    notes.push(...noteUnseen(recorded.tables))
    for (const note of notes.filter((other) => !warned.has(other))) {
      warned.add(note)
      console.warn(`storelens: ${note}`)
    }
    return { recorded, notes }
  }

  return {
    async clear() {
      await catchUp('clear')
      await Promise.all(loads.all().map((load) => load.clear()))
    },
    async report() {
      const { recorded, notes } = await record('report')
      return { ...buildReport(recorded.tables), ...(notes.length > 0 && { notes }) }
    },
    async save(path) {
      if (typeof path !== 'string' || !path) throw new Error('storelens: save() needs the path of a file.')
      const { recorded, notes } = await record('save')
      const text = JSON.stringify(toFile(recorded, notes))
      if (Buffer.byteLength(text) > IMPORT_BYTES) {
        throw new Error(
          `storelens: ${path} was not saved: at over ${IMPORT_BYTES / 1e6} MB it could not be opened. Lower limit, or call clear() sooner.`,
        )
      }
      await writeWhole(path, text)
    },
    async stop() {
      if (stopped) return
      stopped = true
      places.stop()
      await stopAgents()
      watched.delete(page)
    },
  }
}
