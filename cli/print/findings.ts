import type { Finding, Place } from '../../bridge/analysis/report/types.ts'
import { counted, duration, type Item, type Printer } from './text.ts'

const NAMED_COMPONENTS = 4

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
  const wasted = counted(renders, certain ? 'wasted render' : 'likely wasted render')
  return `${wasted} of ${spellComponents(finding)}${ms === null ? '' : `, ${duration(ms)}`}`
}

export function printFindings(print: Printer, findings: readonly Finding[]): void {
  if (findings.length) print.heading('Findings, costliest first')
  const items = findings.map((finding, index) => ({
    ...findingItem(finding, spellCost(finding)),
    lead: `${index + 1}. `.padStart(`${findings.length}. `.length + 1),
  }))
  print.list(items, { spaced: true })
}
