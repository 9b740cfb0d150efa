import type { Finding, Interaction, Place, Report } from '../../bridge/analysis/report/types.ts'
import type { Reading } from '../reading.ts'
import { counted, duration, type Item, type Printer } from './text.ts'

const NAMED_COMPONENTS = 4
/** After these, a finding that would spare next to nothing is only counted. */
const ALWAYS_SHOWN = 3
const NAMED_INTERACTIONS = 3

export const spellPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`

export function spellComponents({ components }: Finding): string {
  const names = components.slice(0, components.length > NAMED_COMPONENTS ? NAMED_COMPONENTS - 1 : undefined)
  if (names.length < components.length) names.push(`${components.length - names.length} more`)
  return names.length > 1
    ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`
    : (names[0] ?? 'a component')
}

export function findingItem({ at, fault, library, advice }: Finding, cost: string, withAdvice = true): Item {
  const details: Item['details'] = [[`${fault}${library ? `, in ${library}` : ''}: ${cost}`, 'bold']]
  if (withAdvice) details.push([advice])
  return { title: at ? [[spellPlace(at)], 'cyan'] : ['(line not known)', 'dim'], details }
}

export function spellCost(finding: Finding): string {
  const { renders, ms, certain } = finding
  const wasted = renders ? `${counted(renders, certain ? 'wasted render' : 'likely wasted render')} of` : 'in'
  return `${wasted} ${spellComponents(finding)}${ms === null ? '' : `, ${duration(ms)}`}`
}

export const titleOf = ({ event, target }: Interaction): string => (target ? `${event} ${target}` : event)

/** The kinds of interaction in which each finding showed. */
function whereEachShowed({ findings, interactions }: Report): string[] {
  const titles = findings.map(() => new Set<string>())
  for (const interaction of interactions)
    for (const index of interaction.findings) titles[index]!.add(titleOf(interaction))
  return titles.map((all) => {
    const more = all.size > NAMED_INTERACTIONS ? `; and ${all.size - NAMED_INTERACTIONS} more` : ''
    return `Seen in: ${[...all].slice(0, NAMED_INTERACTIONS).join('; ')}${more}`
  })
}

export function printFindings(print: Printer, { report, analysis }: Reading): void {
  const { findings } = report
  if (findings.length) print.heading('Findings, costliest first')
  const showed = whereEachShowed(report)
  const isFolded = (index: number): boolean => index >= ALWAYS_SHOWN && analysis.findings[index]!.minor
  const items = findings.flatMap((finding, index): Item[] => {
    const { title, details } = findingItem(finding, spellCost(finding))
    const lead = `${index + 1}. `.padStart(`${findings.length}. `.length + 1)
    return isFolded(index) ? [] : [{ lead, title, details: [...details, [showed[index]!, 'dim']] }]
  })
  print.list(items, { spaced: true })
  const folded = findings.length - items.length
  if (folded)
    print.list([
      {
        title: [`${counted(folded, 'more finding')} would spare next to nothing. --json lists all.`, 'dim'],
        details: [],
      },
    ])
}
