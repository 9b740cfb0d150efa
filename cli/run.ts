import type { Opened } from '../bridge/analysis/recordings/format.ts'
import { compareFindings } from '../bridge/analysis/report/compare.ts'
import { version } from '../package.json'
import { HELP, readArguments, type ReportArguments } from './arguments.ts'
import { openFile, type SavedReport } from './files.ts'
import { fails, printChanges, printFindings, printVerdict } from './print-findings.ts'
import { printInteractions } from './print-interactions.ts'
import { readRecording, type Reading } from './reading.ts'
import { asText, counted, createPrinter, type Printer, type Terminal } from './text.ts'

/** One line for each interaction and finding, which keeps a baseline's diffs short and no string too long. */
function printJson({ report, gaps }: Reading, out: Terminal['out']): void {
  Object.entries({ ...report, ...(gaps.length > 0 && { notes: gaps }) }).forEach(([name, value], field) => {
    out(`${field ? ',' : '{'}\n  "${name}": `)
    if (!Array.isArray(value) || !value.length) return out(asText(JSON.stringify(value)))
    value.forEach((item, index) => out(`${index ? ',' : '['}\n    ${asText(JSON.stringify(item))}`))
    out('\n  ]')
  })
  out('\n}\n')
}

function printSummary(print: Printer, file: string, { report, notes, blind }: Reading): void {
  const { interactions, findings } = report
  const renders = interactions.reduce((sum, { renders }) => sum + renders.length, 0)
  const found = findings.length ? counted(findings.length, 'finding') : 'no findings'
  const summary = renders
    ? `${found} in ${counted(renders, 'render')} and ${counted(interactions.length, 'interaction')}.`
    : `${blind ? 'no renders' : 'nothing rendered while it was recorded'}, so there is nothing to judge.`
  print.line(`${file}: ${summary}`, '', 'bold')
  for (const note of notes) print.line(note, 'Note: ', 'yellow')
}

/** With no renders on one side, every finding would seem to have gone, or to be new. */
function requireRenders(path: string, blind: string | undefined): void {
  if (blind) throw new Error(`storelens: ${path} cannot be compared: it has no renders, because ${blind}.`)
}

/** A damaged commit takes its findings with it. */
function requireWhole(path: string, { damaged }: Opened): void {
  if (damaged)
    throw new Error(`storelens: ${path} cannot be compared: it has ${counted(damaged, 'damaged part')}.`)
}

async function readBaseline(
  path: string,
  maps: string | undefined,
): Promise<SavedReport & { notes: string[] }> {
  const opened = await openFile(path)
  if (!('tables' in opened)) return { ...opened, notes: [] }
  const { report, notes, blind } = await readRecording(opened, maps)
  requireWhole(path, opened)
  requireRenders(path, blind)
  return { ...report, notes }
}

async function report(args: ReportArguments, terminal: Terminal): Promise<number> {
  const { file, json, against, tolerance, maps } = args
  const opened = await openFile(file)
  if (!('tables' in opened)) {
    throw new Error(`storelens: ${file} is the output of --json, not a recording. Only --against takes that.`)
  }
  const reading = await readRecording(opened, maps)
  const { findings, interactions } = reading.report
  // Beside JSON, what is meant for a person goes to the other stream.
  const print = createPrinter(json ? { ...terminal, out: terminal.err, colour: false } : terminal)

  if (against === undefined) {
    if (json) printJson(reading, terminal.out)
    else {
      printSummary(print, file, reading)
      printFindings(print, findings)
      printInteractions(print, interactions)
    }
    return 0
  }

  const baseline = await readBaseline(against, maps)
  requireWhole(file, opened)
  requireRenders(file, reading.blind)
  if (!interactions.length && baseline.interactions?.length !== 0)
    requireRenders(file, 'nothing rendered in its steps')
  const changes = compareFindings(baseline, { findings }, { tolerance })
  if (json) printJson(reading, terminal.out)
  printSummary(print, file, reading)
  for (const note of baseline.notes) print.line(`Of ${against}: ${note}`, 'Note: ', 'yellow')
  printChanges(print, changes)
  printVerdict(print, changes, against)
  return changes.some(fails) ? 1 : 0
}

/** Runs the command and gives its exit status. Only a finding gives 1, so a failure of any other kind gives 2. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  try {
    const wanted = readArguments(args)
    if (typeof wanted === 'object') return await report(wanted, terminal)
    terminal.out(wanted === 'help' ? HELP : `${version}\n`)
    return 0
  } catch (error) {
    const { message } = error as Error
    terminal.err(`${asText(message.startsWith('storelens: ') ? message : `storelens: ${message}`)}\n`)
    return 2
  }
}
