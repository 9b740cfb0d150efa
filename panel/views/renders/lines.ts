import type { LoggedFinding } from '../../../bridge/analysis/report/findings.ts'
import type { Analysis } from '../../../bridge/analysis/report/report.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { eachInSteps, type Steps } from '../../../bridge/analysis/report/steps.ts'
import { matchesFilter } from '../../widgets/format.ts'
import { causeText, titleOf } from './wording.ts'

/** More than a commit ever lists. */
const KEYS_PER_COMMIT = 100_000

/** Names a render for as long as it is in the log. */
export const keyAt = (commit: number, position: number): number => commit * KEYS_PER_COMMIT + position
export const keyOf = ({ commit, position }: LoggedRender): number => keyAt(commit.id, position)

export type FindingOf = Analysis['findingOf']

/** The finding whose cure would spare a render. Some findings spare none. */
export function sparedBy(render: LoggedRender, findingOf: FindingOf): LoggedFinding | undefined {
  const found = findingOf.get(render)
  return found?.finding.renders ? found : undefined
}

/** Its inputs were equal or likely so, or a cure further up would spare it. */
export const isWasted = (render: LoggedRender, findingOf: FindingOf): boolean =>
  render.row.findings.length > 0 || !!sparedBy(render, findingOf)

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item])
}

/** Splits renders that are in the log's order at each new commit. */
export function* byCommit(renders: readonly LoggedRender[]): Generator<LoggedRender[]> {
  let start = 0
  for (let at = 1; at <= renders.length; at++) {
    if (renders[at]?.commit === renders[start]!.commit) continue
    yield renders.slice(start, at)
    start = at
  }
}

/** Each render followed by those that it dragged along, so that indentation can be trusted. */
export function* inTreeOrder(renders: readonly LoggedRender[]): Steps<LoggedRender[]> {
  const lines: LoggedRender[] = []
  for (const commit of byCommit(renders)) {
    const dragged = new Map<LoggedRender | undefined, LoggedRender[]>()
    for (const render of commit.reverse()) addTo(dragged, render.above, render)
    const waiting = dragged.get(undefined) ?? []
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      lines.push(next)
      for (const child of dragged.get(next) ?? []) waiting.push(child)
    }
    yield
  }
  return lines
}

/** The renders that each timeline entry led to, directly or through other renders. */
export function* indexByEntry(lines: readonly LoggedRender[]): Steps<Map<number, LoggedRender[]>> {
  const index = new Map<number, LoggedRender[]>()
  let entries = new Set<number>()
  yield* eachInSteps(lines, (line) => {
    if (!line.above) entries = new Set(line.row.causes.flatMap((cause) => cause.entries ?? []))
    for (const entry of entries) addTo(index, entry, line)
  })
  return index
}

export interface LineFilter {
  text?: string
  component?: number
  /** Keeps only the wasted ones, by these findings. */
  wastedBy?: FindingOf
}

const matchesRender = (text: string, { row, component }: LoggedRender): boolean =>
  matchesFilter(
    text,
    titleOf(row),
    component.source?.file,
    component.library,
    ...row.causes.map((cause) => causeText(cause)),
  )

export function* filterLines(
  lines: readonly LoggedRender[],
  { text, component, wastedBy }: LineFilter,
): Steps<readonly LoggedRender[]> {
  if (!text && component === undefined && !wastedBy) return lines
  const kept: LoggedRender[] = []
  yield* eachInSteps(lines, (line) => {
    if (wastedBy && !isWasted(line, wastedBy)) return
    if (component !== undefined && line.component.id !== component) return
    if (!text || matchesRender(text, line)) kept.push(line)
  })
  return kept
}

/** The render with this key, among renders that are in the log's order. */
export function findRender(
  renders: readonly LoggedRender[],
  key: number | undefined,
): LoggedRender | undefined {
  if (key === undefined) return undefined
  let [low, high] = [0, renders.length - 1]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (keyOf(renders[middle]!) < key) low = middle + 1
    else high = middle
  }
  const found = renders[low]
  return found && keyOf(found) === key ? found : undefined
}
