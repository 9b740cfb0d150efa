import type { Comparison } from '../gate.ts'
import type { Reading } from '../reading.ts'
import { counted, type Printer } from './text.ts'

export function printSummary(
  print: Printer,
  { name, report, notes, blind }: Reading,
  comparison?: Comparison,
): void {
  const { interactions, findings } = report
  const renders = interactions.reduce((sum, { renders }) => sum + renders.length, 0)
  const found = findings.length ? counted(findings.length, 'finding') : 'no findings'
  const summary = renders
    ? `${found} in ${counted(renders, 'render')} and ${counted(interactions.length, 'interaction')}.`
    : `${blind ? 'no renders' : 'nothing rendered while it was recorded'}, so there is nothing to judge.`
  print.line(`${name}: ${summary}`, comparison ? undefined : 'bold')
  for (const note of notes) print.note(note)
  if (!comparison) return
  const { before, unpaired } = comparison
  for (const note of before.notes) print.note(`Of ${before.name}: ${note}`)
  if (unpaired) print.note(`The steps and the pages were not compared: ${unpaired}.`)
}
