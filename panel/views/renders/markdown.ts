import { codeSpan, splitCodeSpans } from '../../../bridge/protocol/code-spans.ts'
import type { PatchRow } from '../../../bridge/protocol/core.ts'
import { adviceFor } from '../../../bridge/analysis/report/render-advice.ts'
import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import { pathsMeet } from '../../../bridge/protocol/spell-path.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import type { Value } from '../../../bridge/protocol/value.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/analysis/report/renders.ts'
import { finish } from '../../../bridge/analysis/report/steps.ts'
import { previewText } from '../../values/preview.tsx'
import { formatCount, formatNumber } from '../../widgets/format.ts'
import { changeText, type ListedFinding } from './baseline.ts'
import { branchesOf, type Branch } from './cascade-rows.ts'
import { effectOwner } from './chain.ts'
import { costOf, costText } from './cost.ts'
import type { Gesture } from './gestures.ts'
import { byCommit } from './lines.ts'
import {
  causeText,
  eventText,
  faultTitle,
  paintText,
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
  cause: CauseRow,
  { action, renders }: Branch,
  log: RenderLog,
  timeline: Timeline,
): string {
  const text = sentence(causeText(cause, codeSpan))
  if (cause.kind === 'store' && !action) return text
  const changes = action
    ? patchesBehind(cause, timeline).map(({ path, ...patch }) => ({ name: path, ...patch }))
    : valuesBehind(cause, renders[0]!.row)
  const needsNames =
    changes.length > 1 || cause.names.length > 1 || (action && changes[0]?.name !== cause.names[0])
  const values = changes.map(
    ({ name, before, after }) => (needsNames ? `${codeSpan(name)}: ` : '') + transition(before, after),
  )
  const [effectOf, place] = [effectOwner(cause, log), log.placeOf(cause.at)?.place]
  return [
    text,
    values.length && `(${renders.length > 1 && !action ? 'in the first, ' : ''}${values.join('; ')})`,
    effectOf && `by an effect in ${codeSpan(effectOf)}`,
    place && `at ${codeSpan(placeText(place))}`,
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
  log: RenderLog,
  timeline: Timeline,
): string {
  const summary = [costText(costOf(renders)), paintText(interaction)].filter(Boolean).join(', ')
  const lines = [`### ${eventText(interaction, codeSpan)}: ${summary}`, '']
  const advice = new Set<string>()
  function add(branch: Branch, indent: string): void {
    const why = branch.causes.map((cause) => causeInFull(cause, branch, log, timeline)).join('; ')
    const { row } = branch.renders[0]!
    if (branch.action) lines.push(`- ${why}`)
    else {
      const flag = row.avoidable ? ' **avoidable**' : row.findings.length ? ' **likely avoidable**' : ''
      lines.push(`${indent}- ${componentText(branch)}: ${why}${flag}`)
      if (row.findings.length)
        advice.add(`- ${codeSpan(row.name)}: ${sentence(adviceFor(row.findings, row.name))}`)
    }
    if (branch.folded.length) {
      const packages = [...new Set(branch.folded.map(({ component }) => codeSpan(component.library!)))]
      lines.push(`${indent}  - ${costText(costOf(branch.folded))} in ${packages.join(', ')}`)
    }
    for (const child of branch.children) add(child, `${indent}  `)
  }
  for (const root of finish(branchesOf(renders))) add(root, '')
  const leftOut = countLeftOut(renders)
  if (leftOut) lines.push(`- ${formatCount(leftOut, 'more render')} left out`)
  return `${[...lines, ...(advice.size ? ['', '#### Advice', '', ...advice] : [])].join('\n')}\n`
}

/** The findings, and how each has changed if there is a baseline. */
export function findingsAsMarkdown(listed: readonly ListedFinding[], omitted: number): string {
  const lines = listed.map((one, index) => {
    const { fault, components, at, library, advice } = one.finding
    const facts = [
      components.map(codeSpan).join(', '),
      one.change ? changeText(one) : sparedText(one.finding),
      at && `at ${codeSpan(placeText(at))}`,
      library && `in ${codeSpan(library)}`,
    ]
    return `${index + 1}. **${sentence(faultTitle(fault))}**: ${facts.filter(Boolean).join(', ')}. ${sentence(advice)}`
  })
  const note = omitted
    ? ['', `Not counted: ${formatCount(omitted, 'render')} that the log had no room for.`]
    : []
  return `${['### Findings', '', ...lines, ...note].join('\n')}\n`
}
