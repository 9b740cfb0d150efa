// All that a command prints once it has a recording.
import type { Arguments } from '../arguments.ts'
import type { Comparison } from '../gate.ts'
import type { Reading } from '../reading.ts'
import { printChanges, printDifferences, printTotals, spellVerdict } from './comparison.ts'
import { printFailures, printTesterNote } from './failures.ts'
import { printFindings } from './findings.ts'
import { printInteractions } from './interactions.ts'
import { createMarkdownPrinter } from './markdown.ts'
import { printProfile, printSlowFrames } from './profile.ts'
import { printComparedSteps, printSteps } from './steps.ts'
import { printSummary } from './summary.ts'
import { asText, createPrinter, type Printer, type Terminal } from './text.ts'

/** One line for each interaction and finding, which keeps a baseline's diffs short and no string too long. */
function printJson({ report, gaps, steps }: Reading, out: Terminal['out']): void {
  const whole = { ...report, ...(steps.length > 0 && { steps }), ...(gaps.length > 0 && { notes: gaps }) }
  Object.entries(whole).forEach(([name, value], field) => {
    out(`${field ? ',' : '{'}\n  "${name}": `)
    if (!Array.isArray(value) || !value.length) return out(asText(JSON.stringify(value)))
    value.forEach((item, index) => out(`${index ? ',' : '['}\n    ${asText(JSON.stringify(item))}`))
    out('\n  ]')
  })
  out('\n}\n')
}

function printReport(print: Printer, reading: Reading): void {
  const { report, steps } = reading
  printSummary(print, reading)
  printTesterNote(print, reading)
  printFailures(print, reading)
  printFindings(print, reading)
  printProfile(print, report.profile)
  printSteps(print, steps)
  printInteractions(print, report.interactions)
  printSlowFrames(print, report.slowFrames)
}

function printComparison(print: Printer, reading: Reading, comparison: Comparison): void {
  printTotals(print, comparison)
  printSummary(print, reading, comparison)
  printFailures(print, reading)
  printComparedSteps(print, comparison.steps)
  printChanges(print, comparison.changes)
  printDifferences(print, comparison.steps)
  print.heading(spellVerdict(comparison), ['bold', comparison.status ? 'red' : 'green'])
}

export function printOutcome(
  terminal: Terminal,
  format: Arguments['format'],
  reading: Reading,
  comparison?: Comparison,
): void {
  if (format === 'json') {
    printJson(reading, terminal.out)
    // Beside JSON, what is meant for a person goes to the other stream.
    if (comparison)
      printComparison(createPrinter({ ...terminal, out: terminal.err, colour: false }), reading, comparison)
    return
  }
  const print = format === 'markdown' ? createMarkdownPrinter(terminal.out) : createPrinter(terminal)
  if (comparison) printComparison(print, reading, comparison)
  else printReport(print, reading)
}
