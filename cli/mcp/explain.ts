// One finding or interaction, with its tree and its lines of source.
import type { LoggedRender } from '../../bridge/analysis/report/renders.ts'
import type { Analysis } from '../../bridge/analysis/report/report.ts'
import type { Place, ReportedRender } from '../../bridge/analysis/report/types.ts'
import { findingItem, spellCost, spellPlace } from '../print/findings.ts'
import { spellCause, spellInteraction } from '../print/interactions.ts'
import { counted, type Item, type Printer } from '../print/text.ts'
import type { Reading } from '../reading.ts'
import { asData } from './answers.ts'
import type { ReadLines } from './sources.ts'

const TREE_LINES = 25

/** The alike instances of one component under one parent. */
interface Branch {
  render: ReportedRender
  renders: number
  wasted: number
  unchanged: number
  under: Map<string, Branch>
}

function growTree(
  logged: readonly LoggedRender[],
  reported: readonly ReportedRender[],
  shown?: Set<LoggedRender>,
) {
  const roots = new Map<string, Branch>()
  const branches = new Map<LoggedRender | undefined, Branch>()
  logged.forEach((one, at) => {
    if (shown && !shown.has(one)) return
    const render = reported[at]!
    const siblings = branches.get(one.above)?.under ?? roots
    const key = `${one.component.id} ${render.causes[0]?.kind}`
    if (!siblings.has(key))
      siblings.set(key, { render, renders: 0, wasted: 0, unchanged: 0, under: new Map() })
    const branch = siblings.get(key)!
    branch.renders++
    if (render.advice) branch.wasted++
    if (render.changed === false) branch.unchanged++
    branches.set(one, branch)
  })
  return roots
}

/** The shallowest lines are kept, since a cause lies above its effects. */
function printTree(print: Printer, roots: Map<string, Branch>): void {
  const kept = new Set(roots.values())
  for (const { under } of kept) for (const branch of under.values()) kept.add(branch)
  const shown = new Set([...kept].slice(0, TREE_LINES))
  const itemsOf = (branches: Map<string, Branch>, lead: string): Item[] =>
    [...branches.values()].flatMap((branch): Item[] => {
      if (!shown.has(branch)) return []
      const { render, renders, wasted, unchanged, under } = branch
      const counts = `${renders > 1 ? ` ×${renders}` : ''}${wasted ? `, ${wasted} wasted` : unchanged === renders ? ', no change' : ''}`
      const why = render.causes.map((cause) => spellCause(cause).join(' ')).join('; ')
      return [
        { lead, title: [`${render.component}${counts}: ${why}`], details: [] },
        ...itemsOf(under, `${lead}  `),
      ]
    })
  print.list(itemsOf(roots, '  '))
  if (kept.size > shown.size) print.line(`${counted(kept.size - shown.size, 'deeper line')} not shown.`)
}

async function readExcerpts(places: readonly (Place | null | undefined)[], readLines: ReadLines) {
  const distinct = new Map(places.flatMap((place) => (place ? [[`${place.file}:${place.line}`, place]] : [])))
  const excerpts = await Promise.all(
    [...distinct.values()].map(async (place) => ({ place, lines: await readLines(place) })),
  )
  return (print: Printer): void => {
    for (const { place, lines } of excerpts) {
      print.heading(`${spellPlace(place)}${lines ? '' : ': its source is not at hand.'}`)
      print.list(
        (lines ?? []).map(({ number, text }) => ({
          lead: `${number === place.line ? '>' : ' '} ${number} | `,
          title: [[text.replaceAll('\t', '  ') || ' ']],
          details: [],
        })),
      )
    }
  }
}

function pick<Item>(items: readonly Item[], number: number, kind: string): Item {
  const item = items[number - 1]
  if (item) return item
  throw new Error(
    `storelens: there is no ${kind} ${number}. The recording has ${counted(items.length, kind)}.`,
  )
}

function startOf(roots: Map<string, Branch>): (Place | undefined)[] {
  const [first] = roots.values()
  return [first?.render.causes[0]?.at]
}

/** The interaction in which a finding cost the most, and of its renders the finding's and those above them. */
function worstOf({ interactions }: Analysis, renders: readonly LoggedRender[]) {
  const shown = new Set(renders)
  const costs = interactions.map((one) => one.renders.filter((render) => shown.has(render)).length)
  for (const { above } of shown) if (above) shown.add(above)
  return { position: costs.indexOf(costs.reduce((a, b) => Math.max(a, b), 0)), shown }
}

export async function explainFinding(
  { analysis, report }: Reading,
  number: number,
  readLines: ReadLines,
): Promise<string> {
  const finding = pick(report.findings, number, 'finding')
  const { position, shown } = worstOf(analysis, analysis.findings[number - 1]!.renders)
  const interaction = report.interactions[position]!
  const tree = growTree(analysis.interactions[position]!.renders, interaction.renders, shown)
  const printExcerpts = await readExcerpts([finding.at, ...startOf(tree)], readLines)
  const data = asData((print) => {
    print.list([{ ...findingItem(finding, spellCost(finding)), lead: `${number}. ` }])
    printExcerpts(print)
    print.heading(`Its renders in interaction ${position + 1}, ${spellInteraction(interaction)}`)
    printTree(print, tree)
  })
  return `${data}\nFor all renders of that interaction, call explain with interaction: ${position + 1}.`
}

export async function explainInteraction(
  { analysis, report }: Reading,
  number: number,
  readLines: ReadLines,
): Promise<string> {
  const interaction = pick(report.interactions, number, 'interaction')
  const tree = growTree(analysis.interactions[number - 1]!.renders, interaction.renders)
  const printExcerpts = await readExcerpts(startOf(tree), readLines)
  const data = asData((print) => {
    print.line(spellInteraction(interaction))
    printExcerpts(print)
    print.heading('Its renders')
    printTree(print, tree)
  })
  return `${data}\nFor every render, run storelens report --json on the recording.`
}
