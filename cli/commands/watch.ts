import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'puppeteer-core'
import { saveRecording } from '../../bridge/e2e/save.ts'
import type { NotedRecording } from '../../bridge/e2e/watch.ts'
import type { Arguments } from '../arguments.ts'
import { explainCause, hearingInterrupts, watchIn, withBrowser } from '../browser.ts'
import { requireWritable } from '../files.ts'
import { printOutcome } from '../print/outcome.ts'
import { asText, type Terminal } from '../print/text.ts'
import { readRecording } from '../reading.ts'

const LOOK_MS = 1000

async function watchPerson(
  browser: Browser,
  args: Arguments,
  interrupted: AbortSignal,
  onOpen: () => void,
): Promise<NotedRecording> {
  const page = (await browser.pages())[0] ?? (await browser.newPage())
  const watch = await watchIn(page, args, false)
  const closed = new AbortController()
  page.once('close', () => closed.abort())
  browser.once('disconnected', () => closed.abort())
  const signal = AbortSignal.any([interrupted, closed.signal])

  await page
    .goto(args.operand, { waitUntil: 'domcontentloaded', timeout: 0, signal })
    .catch((error: unknown) => {
      if (!signal.aborted) throw new Error(`storelens: ${explainCause(error)}.`, { cause: error })
    })
  onOpen()
  // The window may close at any time, and then nothing more can be asked of it.
  while (!signal.aborted) {
    await watch.takeHeld()
    await watch.readPlaces()
    await sleep(LOOK_MS, undefined, { signal }).catch(() => {})
  }
  await (closed.signal.aborted ? watch.takeHeld() : watch.catchUp(LOOK_MS))
  return watch.record({ values: args.out !== undefined })
}

export async function watch(args: Arguments, terminal: Terminal): Promise<number> {
  const { operand: url, out, format } = args
  if (out) await requireWritable(out)
  const onOpen = (): void =>
    terminal.err(`Watching ${asText(url)}. Use the app, and then close its window or press Ctrl+C.\n`)
  await hearingInterrupts(async (signal) => {
    const recorded = await withBrowser({ visible: true, ownSize: true }, (browser) =>
      watchPerson(browser, args, signal, onOpen),
    )
    // The report comes first, since what the person did cannot be done again if the file fails.
    printOutcome(terminal, format, await readRecording(url, recorded))
    if (out) await saveRecording(out, recorded)
  })
  return 0
}
