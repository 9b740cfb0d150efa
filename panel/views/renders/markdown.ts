import { codeSpan, splitCodeSpans } from '../../../bridge/protocol/code-spans.ts'
import type { PatchRow } from '../../../bridge/protocol/core.ts'
import { adviceOn } from '../../../bridge/analysis/report/render-advice.ts'
import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import { pathsMeet } from '../../../bridge/protocol/spell-path.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { isBranch, type Value } from '../../../bridge/protocol/value.ts'
import type { LoggedRender, NamedCause, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { finish } from '../../../bridge/analysis/report/steps.ts'
import { previewText } from '../../values/preview.tsx'
import { formatCount, formatNumber } from '../../widgets/format.ts'
import type { ViewAnalysis } from './analysis.ts'
import { branchesOf, type Branch } from './cascade-rows.ts'
import { effectOwner } from './chain.ts'
import { costOf, costText } from './cost.ts'
import { changeText, type ListedFinding } from './listed-findings.ts'
import type { Gesture } from './gestures.ts'
import { byCommit, isWasted } from './lines.ts'
import {
  causeText,
  eventText,
  paintText,
  partsText,
  placeText,
  sparedText,
  titleOf,
  valuesBehind,
} from './wording.ts'

type Timeline = readonly Row<'timeline'>[]

/** A sentence whose code spans stay, and in which nothing else is markup. */
const sentence = (text: string): string =>
  splitCodeSpans(text)
    .map((part, index) =>
      index % 2 ? codeSpan(part) : part.replace(/[\\`*_[\]<>&~]/g, '\\$&').replace(/\s+/g, ' '),
    )
    .join('')

const transition = (before: Value | undefined, after: Value | undefined): string =>
  [before, after].map((value) => (value === undefined ? 'none' : codeSpan(previewText(value)))).join(' → ')

/** A splice holds only the rows that went and came, and not the array before and after. */
function patchText({ op, index = 0, before, after }: Omit<PatchRow, 'path'>): string {
  if (op !== 'splice') return transition(before, after)
  const rows = (verb: string, value: Value | undefined): string[] =>
    value !== undefined && isBranch(value) && value.size ? [`${verb} ${codeSpan(previewText(value))}`] : []
  return `${[...rows('removed', before), ...rows('added', after)].join(' and ')} at index ${index}`
}

/** The patches of a store cause's changes that touch its paths. */
export function patchesBehind(cause: CauseRow, timeline: Timeline): PatchRow[] {
  return (cause.entries ?? [])
    .flatMap((id) => findRow(timeline, id)?.patches ?? [])
    .filter(({ path }) => cause.names.some((name) => pathsMeet(name, path)))
}

/** The renders that these renders' commits had no room for. */
export function countLeftOut(renders: readonly LoggedRender[]): number {
  let count = 0
  for (const [first] of byCommit(renders))
    count += Math.max(0, first!.commit.total - first!.commit.renders.length)
  return count
}

function causeInFull(
  cause: NamedCause,
  { action, renders }: Branch,
  log: RenderLog,
  timeline: Timeline,
): string {
  const text = sentence(causeText(cause, codeSpan))
  if (cause.kind === 'store' && !action) return text
  const changes = action
    ? patchesBehind(cause, timeline).map(({ path, ...patch }) => ({ name: path, ...patch }))
    : valuesBehind(cause, renders[0]!.row).map((value) => ({ op: 'set', ...value }))
  const needsNames =
    changes.length > 1 || cause.names.length > 1 || (action && changes[0]?.name !== cause.names[0])
  const values = changes.map((change) => (needsNames ? `${codeSpan(change.name)}: ` : '') + patchText(change))
  const [effectOf, place] = [effectOwner(cause, log), log.placeOf(cause.at)?.place]
  return [
    text,
    values.length && `(${renders.length > 1 && !action ? 'in the first, ' : ''}${values.join('; ')})`,
    cause.via && !action && `called at ${codeSpan(placeText(cause.via.at))}`,
    effectOf && `by an effect in ${codeSpan(effectOf)}`,
    place && `${cause.via && !action ? 'and set ' : ''}at ${codeSpan(placeText(place))}`,
    cause.untraced && '(line left out)',
  ]
    .filter(Boolean)
    .join(' ')
}

function componentText({ renders }: Branch): string {
  const { row, component } = renders[0]!
  const name =
    renders.length > 1 ? `${codeSpan(row.name)} × ${formatNumber(renders.length)}` : codeSpan(titleOf(row))
  const origin = [component.source && placeText(component.source), component.library].flatMap((text) =>
    text ? codeSpan(text) : [],
  )
  return origin.length ? `${name} (${origin.join(', ')})` : name
}

/** The cascade of an interaction or of one of its commits, with its values and its advice, for a bug report. */
export function cascadeAsMarkdown(
  interaction: Gesture,
  renders: readonly LoggedRender[],
  { log, findingOf }: ViewAnalysis,
  timeline: Timeline,
): string {
  const summary = [costText(costOf(renders, findingOf)), paintText(interaction)].filter(Boolean).join(', ')
  const lines = [`### ${eventText(interaction, codeSpan)}: ${summary}`, '']
  if (interaction.parts) lines.push(partsText(interaction.parts), '')
  const advice = new Set<string>()
  function add(branch: Branch, indent: string): void {
    if (branch.inLibraries) return branch.children.forEach((child) => add(child, indent))
    const why = branch.causes.map((cause) => causeInFull(cause, branch, log, timeline)).join('; ')
    const render = branch.renders[0]!
    const { row } = render
    if (branch.action) lines.push(`- ${why}`)
    else {
      const flag = row.avoidable
        ? ' **avoidable**'
        : isWasted(render, findingOf)
          ? ' **likely avoidable**'
          : ''
      lines.push(`${indent}- ${componentText(branch)}: ${why}${flag}`)
      // What is under a render that a finding would spare goes with it.
      const found = findingOf.get(render)
      const follows = found && render.above && findingOf.get(render.above) === found
      const cure = !follows && adviceOn(render, found)
      if (cure) advice.add(`- ${codeSpan(row.name)}: ${sentence(cure)}`)
    }
    if (branch.folded.length) {
      const packages = [...new Set(branch.folded.map(({ component }) => codeSpan(component.library!)))]
      lines.push(`${indent}  - ${costText(costOf(branch.folded, findingOf))} in ${packages.join(', ')}`)
    }
    for (const child of branch.children) add(child, `${indent}  `)
  }
  for (const root of finish(branchesOf(renders, findingOf))) add(root, '')
  const leftOut = countLeftOut(renders)
  if (leftOut) lines.push(`- ${formatCount(leftOut, 'more render')} left out`)
  return `${[...lines, ...(advice.size ? ['', '#### Advice', '', ...advice] : [])].join('\n')}\n`
}

/** The findings, and how each has changed if there is a baseline. */
export function findingsAsMarkdown(listed: readonly ListedFinding[], holes: readonly string[]): string {
  const lines = listed.map((one, index) => {
    const { components, at, library, advice } = one.finding
    const facts = [
      components.map(codeSpan).join(', '),
      one.change ? changeText(one) : sparedText(one.finding),
      at && `at ${codeSpan(placeText(at))}`,
      library && `in ${codeSpan(library)}`,
    ]
    return `${index + 1}. **${sentence(one.title)}**: ${facts.filter(Boolean).join(', ')}. ${sentence(advice)}`
  })
  const note = holes.length ? ['', sentence(holes.join(' '))] : []
  return `${['### Findings', '', ...lines, ...note].join('\n')}\n`
}
