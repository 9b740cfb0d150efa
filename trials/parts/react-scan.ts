import { setTimeout as sleep } from 'node:timers/promises'
import { startCounter, type Counted } from '../measures/counter.ts'
import { useApp } from '../session.ts'
import { withWatcher } from '../watchers.ts'
import { printBehaviour, type Part } from './part.ts'

/** Its window opens with an animation. */
const OPENING_MS = 3000

interface ScanWindow {
  reactScan(options: { onRender(fiber: unknown, renders: { count: number }[]): void }): void
  scanned: number
}

/** Runs in the page, after React Scan. */
function countScanned(): void {
  const page = globalThis as unknown as ScanWindow
  page.scanned = 0
  page.reactScan({ onRender: (_fiber, renders) => renders.forEach(({ count }) => (page.scanned += count)) })
}

/** The same steps under React Scan. What it finds is for a person to read, so this ends with a screenshot of that. */
export const tryReactScan: Part = async ({ app, url, file, unwatched }) => {
  const expected = await unwatched()
  return withWatcher('scan', async ({ page }) => {
    await page.evaluateOnNewDocument(startCounter)
    await page.evaluateOnNewDocument(countScanned)
    const pass = await useApp(page, app, url)
    const [scanned, { committed }] = (await page.evaluate('[scanned, trialCounter.result()]')) as [
      number,
      Counted,
    ]
    console.log(
      `  renders    ${scanned} reported, ${committed.reduce((sum, [, renders]) => sum + renders, 0)} counted`,
    )
    printBehaviour(pass, expected)
    await page.click('>>> #react-scan-notifications')
    await sleep(OPENING_MS)
    await page.screenshot({ path: file('scan.png') })
    // If it saw nothing, its overhead would mean nothing either.
    return scanned > 0
  })
}
