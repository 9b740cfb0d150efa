import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { formatCount, formatDuration, formatNumber } from '../../widgets/format.ts'
import { sparedBy, type FindingOf } from './lines.ts'

/** What some renders add up to. */
export interface Cost {
  renders: number
  /** Those under which the page changed. An older recording does not say. */
  changed: number | null
  /** Those that the findings' cures would spare. */
  spared: number
  /** Only where React's build measured it. */
  ms: number | null
  sparedMs: number
}

export function costOf(
  renders: readonly LoggedRender[],
  findingOf: FindingOf,
  parts: readonly Cost[] = [],
): Cost {
  const cost: Cost = { renders: 0, changed: null, spared: 0, ms: null, sparedMs: 0 }
  for (const render of renders) {
    const { row, weight } = render
    cost.renders += weight
    if (row.changed !== undefined) cost.changed = (cost.changed ?? 0) + (row.changed ? weight : 0)
    if (row.duration !== undefined) cost.ms = (cost.ms ?? 0) + row.duration * weight
    if (!sparedBy(render, findingOf)) continue
    cost.spared += weight
    cost.sparedMs += (row.duration ?? 0) * weight
  }
  for (const part of parts) {
    cost.renders += part.renders
    cost.spared += part.spared
    cost.sparedMs += part.sparedMs
    if (part.changed !== null) cost.changed = (cost.changed ?? 0) + part.changed
    if (part.ms !== null) cost.ms = (cost.ms ?? 0) + part.ms
  }
  return cost
}

/** As "12 renders in 3.1 ms, of which 2 changed the page". */
export function costText({ renders, changed, ms }: Cost): string {
  const rendered = formatCount(renders, 'render') + (ms === null ? '' : ` in ${formatDuration(ms)}`)
  if (changed === null) return rendered
  if (renders === 1) return `${rendered}, which ${changed ? 'changed' : 'did not change'} the page`
  const share = changed === 0 ? 'none' : changed === renders ? 'all' : formatNumber(changed)
  return `${rendered}, of which ${share} changed the page`
}
