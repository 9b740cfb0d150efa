import { buildReport } from '../analysis/report/report.ts'
import { asDriven, type WatchablePage } from './driver.ts'
import { checkOptions, type Lens, type WatchOptions } from './options.ts'
import { saveRecording } from './save.ts'
import { startWatch, type NotedRecording } from './watch.ts'

const watched = new WeakSet<WatchablePage>()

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
  const checked = checkOptions(options)
  if (page.isClosed()) throw new Error('storelens: the page is closed, so it cannot be watched.')
  if (watched.has(page)) throw new Error('storelens: this page is being watched already. Call stop() first.')

  watched.add(page)
  const watch = await startWatch(page, checked).catch((error: unknown) => {
    watched.delete(page)
    throw error
  })
  const warned = new Set<string>()
  let stopped = false

  async function catchUp(call: string): Promise<void> {
    if (stopped) throw new Error(`storelens: ${call}() was called after stop().`)
    await watch.catchUp()
    if (page.isClosed()) throw new Error(`storelens: the page is closed. Call ${call}() before it closes.`)
  }

  async function record(call: 'report' | 'save'): Promise<NotedRecording> {
    await catchUp(call)
    const recording = await watch.record({ values: call === 'save' })
    for (const note of recording.notes.filter((other) => !warned.has(other))) {
      warned.add(note)
      console.warn(`storelens: ${note}`)
    }
    return recording
  }

  return {
    async clear() {
      await catchUp('clear')
      await watch.clear()
    },
    async report() {
      const { tables, notes } = await record('report')
      return { ...buildReport(tables), ...(notes.length > 0 && { notes }) }
    },
    async save(path) {
      if (typeof path !== 'string' || !path) throw new Error('storelens: save() needs the path of a file.')
      await saveRecording(path, await record('save'))
    },
    async stop() {
      if (stopped) return
      stopped = true
      await watch.stop()
      watched.delete(page)
    },
  }
}
