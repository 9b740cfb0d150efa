import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { formatCount, formatDuration, formatNumber } from '../../widgets/format.ts'

/** What some renders add up to. */
export interface Cost {
  renders: number
  avoidable: number
  likely: number
  /** Only where React's build measured it. */
  ms: number | null
  wastedMs: number
}

export const wasteOf = ({ avoidable, likely }: Pick<Cost, 'avoidable' | 'likely'>): number =>
  avoidable + likely

export function costOf(renders: readonly LoggedRender[], parts: readonly Cost[] = []): Cost {
  const cost: Cost = { renders: renders.length, avoidable: 0, likely: 0, ms: null, wastedMs: 0 }
  for (const { row } of renders) {
    if (row.duration !== undefined) cost.ms = (cost.ms ?? 0) + row.duration
    if (!row.findings.length) continue
    cost[row.avoidable ? 'avoidable' : 'likely']++
    cost.wastedMs += row.duration ?? 0
  }
  for (const part of parts) {
    cost.renders += part.renders
    cost.avoidable += part.avoidable
    cost.likely += part.likely
    cost.wastedMs += part.wastedMs
    if (part.ms !== null) cost.ms = (cost.ms ?? 0) + part.ms
  }
  return cost
}

/** As "12 renders, 5 avoidable, 3.1 ms". */
export function costText({ renders, avoidable, likely, ms }: Omit<Cost, 'wastedMs'>): string {
  const parts = [
    formatCount(renders, 'render'),
    avoidable && `${formatNumber(avoidable)} avoidable`,
    likely && `${formatNumber(likely)} ${avoidable ? 'likely' : 'likely avoidable'}`,
    ms !== null && `${formatDuration(ms)} to render`,
  ]
  return parts.filter(Boolean).join(', ')
}
