import { codeSpan } from '../../bridge/protocol/code-spans.ts'
import type { ChangedFinding } from '../../bridge/analysis/report/compare.ts'
import type { ComparedStep, Comparison } from '../gate.ts'
import { findingItem, spellComponents, spellCost } from './findings.ts'
import { judgeTimes, spellChange, spellStep, spellTimes, totalTimes } from './steps.ts'
import { counted, duration, shortened, type Item, type Printer } from './text.ts'

const SECTIONS = [
  ['new', 'New', 'red'],
  ['worse', 'Worse', 'red'],
  ['uncovered', 'Uncovered, which passes', 'yellow'],
  ['better', 'Better', 'green'],
  ['gone', 'Gone', 'green'],
] as const

const MOST_DIFFERENCES = 20
const TEXT_CHARACTERS = 200
/** Of a long text, so much is shown before the place where it begins to differ. */
const LEAD_CHARACTERS = 40

export function printTotals(print: Printer, { before, after, steps }: Comparison): void {
  const [old, now] = [before.totals, after.totals!]
  if (!old)
    return print.line(`Renders: ${now.renders.toLocaleString('en-US')}. ${before.name} has no total.`, 'bold')
  const [from, to] = [old, now].map(({ renders }) => renders.toLocaleString('en-US'))
  print.line(`Renders: ${from} → ${to}, ${spellChange(old.renders, now.renders)}.`, 'bold')
  const [earlier, later] = [totalTimes(before.steps), totalTimes(after.steps)]
  if (steps.length && earlier.length && later.length) {
    const hint = Math.min(earlier.length, later.length) > 1 ? '' : ' One run says little: use --repeat.'
    print.line(
      `Time: ${spellTimes(earlier)} → ${spellTimes(later)}, ${judgeTimes(earlier, later)}.${hint}`,
      'bold',
    )
  } else if (old.ms !== null && now.ms !== null) {
    print.line(`Time in renders: ${duration(old.ms)} → ${duration(now.ms)}, from one run each.`, 'bold')
  }
}

function changeItem({ change, finding, before, after }: ChangedFinding): Item {
  const count = change === 'gone' ? before : after
  const renders = count ? `${counted(count, 'render')} of ${spellComponents(finding)}` : spellCost(finding)
  // A clock may tick less often, and cost more each time.
  if (change === 'worse' && after <= before) return findingItem(finding, `${renders}, more for each update`)
  const growth = change === 'worse' && before ? ` (+${Math.ceil(((after - before) * 100) / before)}%)` : ''
  const cost =
    before && after ? `${renders}, ${after > before ? 'up' : 'down'} from ${before}${growth}` : renders
  return findingItem(finding, cost, change !== 'better' && change !== 'gone')
}

export function printChanges(print: Printer, changes: readonly ChangedFinding[], most = Infinity): void {
  for (const [kind, title, colour] of SECTIONS) {
    const listed = changes.filter(({ change }) => change === kind)
    if (!listed.length) continue
    print.heading(listed.length > most ? `${title}: ${most} of ${listed.length}` : title, ['bold', colour])
    print.list(listed.slice(0, most).map(changeItem), { spaced: true })
  }
}

function spellTexts(before: string, after: string): [string, string] {
  let shared = 0
  while (shared < before.length && before[shared] === after[shared]) shared++
  const from =
    Math.max(before.length, after.length) > TEXT_CHARACTERS ? Math.max(0, shared - LEAD_CHARACTERS) : 0
  const spell = (text: string): string =>
    text ? codeSpan((from ? '…' : '') + shortened(text.slice(from), TEXT_CHARACTERS)) : 'nothing'
  return [spell(before), spell(after)]
}

export function printDifferences(
  print: Printer,
  steps: readonly ComparedStep[],
  most = MOST_DIFFERENCES,
): void {
  const items = steps.flatMap(({ after: step, differences }) =>
    differences.map(({ before, after }): Item => {
      const [old, now] = spellTexts(before.join(' | '), after.join(' | '))
      return {
        title: [`After step ${spellStep(step)}`],
        details: [
          [['old:', old], 'red'],
          [['new:', now], 'green'],
        ],
      }
    }),
  )
  if (!items.length) return
  const part = items.length > most ? `: the first ${most} of ${items.length}` : ''
  print.heading(`Differences on the page${part}`, ['bold', 'red'])
  print.list(items.slice(0, most), { indent: 2 })
}

/** The last line, which is the one that a CI log shows. */
export function spellVerdict({ changes, before, steps, status }: Comparison): string {
  const total = (kind: ChangedFinding['change']): number =>
    changes.filter(({ change }) => change === kind).length
  const grown = changes.filter((one) => one.change === 'same' && one.after > one.before).length
  const parts = [
    ...SECTIONS.map(([kind]) => [total(kind), kind] as const),
    [grown, 'within the tolerance'] as const,
    [total('same') - grown, 'unchanged'] as const,
  ].flatMap(([count, words]) => (count ? `${count} ${words}` : []))
  const first = steps.find(({ differences }) => differences.length)
  const page = first
    ? ` The page differs after step ${first.after.number}.`
    : steps.length
      ? ' The page is the same.'
      : ''
  const lost = status === 2 ? ' Renders were lost that could hide a finding: see the notes.' : ''
  const word = ['Passed', 'Failed', 'Not decided'][status]
  return `${word} against ${before.name}: ${parts.join(', ') || 'neither has findings'}.${page}${lost}`
}
