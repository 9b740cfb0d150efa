import type { ChangedFinding } from '../bridge/analysis/report/compare.ts'
import type { Finding, Place } from '../bridge/analysis/report/types.ts'
import { counted, duration, type Printer } from './text.ts'

const NAMED_COMPONENTS = 4

export const spellPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`

function spellComponents({ components }: Finding): string {
  const names = components.slice(0, components.length > NAMED_COMPONENTS ? NAMED_COMPONENTS - 1 : undefined)
  if (names.length < components.length) names.push(`${components.length - names.length} more`)
  return names.length > 1
    ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`
    : (names[0] ?? 'a component')
}

function printFinding(print: Printer, finding: Finding, lead: string, cost: string, advice = true): void {
  const { at, fault, library } = finding
  const indent = ' '.repeat(lead.length)
  print.line([at ? spellPlace(at) : '(line not known)'], lead, at ? 'cyan' : 'dim')
  print.line(`${fault}${library ? `, in ${library}` : ''}: ${cost}`, indent, 'bold')
  if (advice) print.line(finding.advice, indent)
}

export function printFindings(print: Printer, findings: readonly Finding[]): void {
  if (findings.length) print.heading('Findings, costliest first')
  findings.forEach((finding, index) => {
    const { renders, ms, certain } = finding
    const wasted = counted(renders, certain ? 'wasted render' : 'likely wasted render')
    const cost = `${wasted} of ${spellComponents(finding)}${ms === null ? '' : `, ${duration(ms)}`}`
    print.gap()
    printFinding(print, finding, `${index + 1}. `.padStart(`${findings.length}. `.length + 1), cost)
  })
}

const SECTIONS = [
  ['new', 'New', 'red'],
  ['worse', 'Worse', 'red'],
  ['better', 'Better', 'green'],
  ['gone', 'Gone', 'green'],
] as const

export const fails = ({ change }: ChangedFinding): boolean => change === 'new' || change === 'worse'

export function printChanges(print: Printer, changes: readonly ChangedFinding[]): void {
  for (const [kind, title, colour] of SECTIONS) {
    const listed = changes.filter(({ change }) => change === kind)
    if (listed.length) print.heading(title, ['bold', colour])
    for (const changed of listed) {
      const { finding, before, after } = changed
      const renders = `${counted(kind === 'gone' ? before : after, 'render')} of ${spellComponents(finding)}`
      const growth = kind === 'worse' && before ? ` (+${Math.ceil(((after - before) * 100) / before)}%)` : ''
      const cost =
        before && after ? `${renders}, ${after > before ? 'up' : 'down'} from ${before}${growth}` : renders
      print.gap()
      printFinding(print, finding, '  ', cost, fails(changed))
    }
  }
}

/** The last line, which is the one that a CI log shows. */
export function printVerdict(print: Printer, changes: readonly ChangedFinding[], baseline: string): void {
  const total = (kind: ChangedFinding['change']): number =>
    changes.filter(({ change }) => change === kind).length
  const grown = changes.filter(({ change, before, after }) => change === 'same' && after > before).length
  const parts = [
    ...SECTIONS.map(([kind]) => [total(kind), kind] as const),
    [grown, 'within the tolerance'] as const,
    [total('same') - grown, 'unchanged'] as const,
  ].flatMap(([count, words]) => (count ? `${count} ${words}` : []))
  const failed = changes.some(fails)
  const verdict = `${failed ? 'Failed' : 'Passed'} against ${baseline}: ${parts.join(', ') || 'neither has findings'}.`
  print.heading(verdict, ['bold', failed ? 'red' : 'green'])
}
