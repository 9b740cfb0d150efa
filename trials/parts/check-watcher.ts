import { readFileSync, writeFileSync } from 'node:fs'
import { rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import { fromFile } from '../../bridge/analysis/recordings/format.ts'
import { buildReport } from '../../bridge/analysis/report/report.ts'
import { compareCounts } from '../measures/agreement.ts'
import { startCounter, type Counted } from '../measures/counter.ts'
import { countLines } from '../measures/lines.ts'
import { useApp } from '../session.ts'
import { withWatcher, type WatcherName } from '../watchers.ts'
import { printBehaviour, type Part } from './part.ts'

const TOP_FINDINGS = 5

const share = (part: number, whole: number): string => `${part} (${((100 * part) / whole).toFixed(1)}%)`

function printAgreement(counts: Counted, tables: Tables): boolean {
  const { counted, reported, differences } = compareCounts(counts, tables)
  console.log(
    `  renders    ${reported} reported, ${counted} counted, ${counts.discarded} more never committed`,
  )
  for (const one of differences)
    console.log(`    DIFFERS ${one.component}: ${one.reported} reported, ${one.counted} counted`)
  return counted > 0 && !differences.length
}

function printLines(tables: Tables): void {
  const { app, library, nothing } = countLines(tables)
  const all = app + library + nothing
  console.log(
    `  updates    ${all}: the app's line ${share(app, all)}, a package ${share(library, all)}, nothing ${share(nothing, all)}`,
  )
}

/** Goes through the steps with Storelens watching, and checks what it reports. */
export const checkWatcher =
  (name: WatcherName): Part =>
  async ({ app, url, file, unwatched }) => {
    const expected = await unwatched()
    return withWatcher(name, async ({ page, panel, save }) => {
      await page.evaluateOnNewDocument(startCounter)
      const pass = await useApp(page, app, url)
      const counted = (await page.evaluate('trialCounter.result()')) as Counted
      await page.screenshot({ path: file('app.png') })
      await panel?.window.screenshot({ path: file('panel.png') })
      await save!(file(`${name}.json`))
      await panel?.show('Stores')
      await panel?.window.screenshot({ path: file('stores.png') })

      const { tables } = fromFile(JSON.parse(readFileSync(file(`${name}.json`), 'utf8')))
      const report = buildReport(tables)
      writeFileSync(file(`${name}.report.json`), JSON.stringify(report))
      const checks = [printAgreement(counted, tables), printBehaviour(pass, expected)]
      printLines(tables)
      console.log(
        `  stores     ${
          rowsOf(tables, 'stores')
            .map(({ name }) => name)
            .join(', ') || 'none'
        }`,
      )
      console.log(
        `  report     ${report.interactions.length} interactions, ${report.findings.length} findings, ${report.omitted} renders omitted`,
      )
      for (const { fault, renders, certain, at, advice } of report.findings.slice(0, TOP_FINDINGS)) {
        console.log(
          `    ${fault}, ${renders} renders, ${certain ? 'certain' : 'likely'}, ${at ? `${at.file}:${at.line}` : 'no place'}\n      ${advice}`,
        )
      }
      return checks.every(Boolean)
    })
  }
