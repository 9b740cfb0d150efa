import type { RenderRow } from '../../../bridge/protocol/renders.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { matchesFilter } from '../../widgets/format.ts'
import { causeText, titleOf } from './wording.ts'

export type Commit = Row<'commits'>

/** One render in the log. */
export interface Line {
  key: number
  commit: Commit
  position: number
  render: RenderRow
  /** How many renders lie between it and the one that began its cascade. */
  depth: number
}

export interface LineFilter {
  text?: string
  /** Only what a timeline entry caused, directly or through other renders. */
  entry?: number
  component?: number
  wasteOnly?: boolean
}

/** More than a commit's row ever lists. */
const KEYS_PER_COMMIT = 10_000

/** Rows come from a page or a file, so only an earlier render counts as the one above. */
export const aboveOf = ({ above }: RenderRow, position: number): number | undefined =>
  above !== undefined && above < position ? above : undefined

const known = new WeakMap<Commit, Line[]>()

/** A commit's renders, each followed by those that it dragged along, so that indentation can be trusted. */
export function linesOf(commit: Commit): Line[] {
  const cached = known.get(commit)
  if (cached) return cached
  const dragged = new Map<number | undefined, number[]>()
  for (const [position, render] of commit.renders.entries()) {
    const above = aboveOf(render, position)
    if (!dragged.get(above)?.push(position)) dragged.set(above, [position])
  }
  const under = (above: number | undefined, depth: number): Line[] =>
    (dragged.get(above) ?? []).flatMap((position) => [
      {
        key: commit.id * KEYS_PER_COMMIT + position,
        commit,
        position,
        render: commit.renders[position]!,
        depth,
      },
      ...under(position, depth + 1),
    ])
  const lines = under(undefined, 0)
  known.set(commit, lines)
  return lines
}

const entriesByCommit = new WeakMap<Commit, Set<number>[]>()

/** For each render of a commit, the timeline entries that led to it. */
function entriesBehind(commit: Commit): Set<number>[] {
  let entries = entriesByCommit.get(commit)
  if (entries) return entries
  entriesByCommit.set(commit, (entries = []))
  for (const [position, render] of commit.renders.entries()) {
    const own = render.causes.flatMap((cause) => cause.entries ?? [])
    entries.push(entries[aboveOf(render, position) ?? -1] ?? new Set(own))
  }
  return entries
}

const indexes = new WeakMap<readonly Commit[], Map<number, Line[]>>()

/** The renders that a timeline entry led to. One index serves all rows of the Timeline. */
export function linesAfter(commits: readonly Commit[], entry: number): readonly Line[] {
  let index = indexes.get(commits)
  if (!index) {
    indexes.set(commits, (index = new Map()))
    for (const line of commits.flatMap(linesOf)) {
      for (const id of entriesBehind(line.commit)[line.position]!) {
        if (!index.get(id)?.push(line)) index.set(id, [line])
      }
    }
  }
  return index.get(entry) ?? []
}

export function filterLines(commits: readonly Commit[], filter: LineFilter): Line[] {
  const { text, entry, component, wasteOnly } = filter
  return (entry === undefined ? commits.flatMap(linesOf) : linesAfter(commits, entry)).filter(
    ({ render }) =>
      (!wasteOnly || render.findings.length > 0) &&
      (component === undefined || render.component === component) &&
      (!text || matchesFilter(text, titleOf(render), ...render.causes.map((cause) => causeText(cause)))),
  )
}

export const wasteOf = ({ avoidable, likely }: { avoidable: number; likely: number }): number =>
  avoidable + likely

/** The most waste first, and then the most renders. */
export const byWaste = (a: Row<'components'>, b: Row<'components'>): number =>
  wasteOf(b) - wasteOf(a) || b.renders - a.renders
