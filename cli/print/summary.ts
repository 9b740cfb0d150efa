import type { Report } from '../../bridge/analysis/report/types.ts'
import type { Comparison } from '../gate.ts'
import type { Reading } from '../reading.ts'
import { counted, duration, type Printer } from './text.ts'

/** An answer within this feels immediate. */
const FAST_MS = 100

function spellTotals({ totals: { changed, ms }, interactions }: Report): string {
  // An older recording does not say what changed.
  const knowsChanges = interactions.some(({ renders }) => renders.some((render) => render.changed !== null))
  const parts = [
    knowsChanges && `${changed.toLocaleString('en-US')} of the renders changed the page.`,
    ms !== null && `Rendering took ${duration(ms)}.`,
  ]
  return parts.filter(Boolean).join(' ')
}

/** Said only if each of a person's events was timed. The load is not judged. */
function spellSpeed({ interactions, findings, omitted }: Report): string {
  const events = interactions.filter(({ event }) => event !== 'async' && event !== 'load')
  const slowestOf = (times: number[]): number => times.reduce((a, b) => Math.max(a, b), 0)
  const slowest = slowestOf(events.map(({ ms, settledMs }) => settledMs ?? ms ?? Infinity))
  const updates = interactions.flatMap(({ event, time }) => (event === 'async' && time ? [time] : []))
  const slowestUpdate = slowestOf(updates.map((time) => Object.values(time).reduce((a, b) => a + b)))
  if (!events.length || omitted || Math.max(slowest, slowestUpdate) >= FAST_MS) return ''
  const verdict = `The app is fast in these steps, on this machine: the slowest took ${duration(slowest)} to paint.`
  return findings.length
    ? `${verdict} The findings matter only on slower devices, or with more data.`
    : verdict
}

export function printSummary(
  print: Printer,
  { name, report, notes, blind }: Reading,
  comparison?: Comparison,
): void {
  const { interactions, findings, totals } = report
  const { renders } = totals
  const found = findings.length ? counted(findings.length, 'finding') : 'no findings'
  const summary = renders
    ? `${found} in ${counted(renders, 'render')} and ${counted(interactions.length, 'interaction')}.`
    : `${blind ? 'no renders' : 'nothing rendered while it was recorded'}, so there is nothing to judge.`
  print.line(`${name}: ${summary}`, comparison ? undefined : 'bold')
  const overview = [spellTotals(report), spellSpeed(report)].filter(Boolean).join(' ')
  if (overview && !comparison) print.line(overview)
  for (const note of notes) print.note(note)
  if (!comparison) return
  const { before, unpaired } = comparison
  for (const note of before.notes) print.note(`Of ${before.name}: ${note}`)
  if (unpaired) print.note(`The steps and the pages were not compared: ${unpaired}.`)
}
