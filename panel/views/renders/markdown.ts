import { adviceFor } from '../../../bridge/protocol/render-advice.ts'
import type { PatchRow } from '../../../bridge/protocol/core.ts'
import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import type { Value } from '../../../bridge/protocol/value.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import { pathsMeet } from '../../../bridge/protocol/spell-path.ts'
import { previewText } from '../../values/preview.tsx'
import { formatCount, formatDuration, formatNumber } from '../../widgets/format.ts'
import { cascadeOf } from './cascade.ts'
import type { Commit } from './lines.ts'
import { causeText, titleOf } from './wording.ts'

/** Text of the page stays text: its fence is longer than any run of backticks in it. */
function code(text: string): string {
  const flat = text.replace(/\s+/g, ' ')
  const fence = '`'.repeat(Math.max(0, ...(flat.match(/`+/g) ?? []).map((run) => run.length)) + 1)
  return fence.length > 1 ? `${fence} ${flat} ${fence}` : `${fence}${flat}${fence}`
}

const transition = (name: string, before: Value | undefined, after: Value | undefined): string =>
  `${code(name)}: ${[before, after].map((value) => (value === undefined ? 'none' : code(previewText(value)))).join(' → ')}`

/** The patches of a store cause's changes that touch its paths. */
export function patchesBehind(cause: CauseRow, timeline: readonly Row<'timeline'>[]): PatchRow[] {
  return (cause.entries ?? [])
    .flatMap((id) => findRow(timeline, id)?.patches ?? [])
    .filter(({ path }) => cause.names.some((name) => pathsMeet(name, path)))
}

export function summaryOf({ total, avoidable, likely, duration }: Commit): string {
  const parts = [
    formatCount(total, 'render'),
    avoidable && `${formatNumber(avoidable)} avoidable`,
    likely && `${formatNumber(likely)} likely avoidable`,
    duration !== undefined && formatDuration(duration),
  ]
  return parts.filter(Boolean).join(', ')
}

/** A commit's cascade, its values and its advice, for a bug report. */
export function commitAsMarkdown(commit: Commit, timeline: readonly Row<'timeline'>[]): string {
  const lines = [`### React commit: ${summaryOf(commit)}`, '']
  const advice = new Set<string>()
  for (const { depth, action, line, causes } of cascadeOf(commit)) {
    const indent = '  '.repeat(depth)
    const why = causes.map((cause) => causeText(cause, code)).join('; ')
    if (action) {
      const patches = patchesBehind(action, timeline).map(({ path, before, after }) =>
        transition(path, before, after),
      )
      lines.push(`- ${why}${patches.length ? ` (${patches.join('; ')})` : ''}`)
    } else if (line) {
      const { render } = line
      const values = render.values.map(({ name, before, after }) => transition(name, before, after))
      const flag = render.avoidable ? ' **avoidable**' : render.findings.length ? ' **likely avoidable**' : ''
      lines.push(
        `${indent}- ${code(titleOf(render))}: ${why}${values.length ? ` (${values.join('; ')})` : ''}${flag}`,
      )
      if (render.findings.length)
        advice.add(`- ${code(render.name)}: ${adviceFor(render.findings, render.name)}`)
    }
  }
  const omitted = commit.total - commit.renders.length
  if (omitted > 0) lines.push(`- ${formatCount(omitted, 'more render')} left out`)
  if (advice.size) lines.push('', '#### Advice', '', ...advice)
  return `${lines.join('\n')}\n`
}
