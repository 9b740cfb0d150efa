import {
  array,
  boolean,
  count,
  nullable,
  number,
  object,
  string,
  type Infer,
} from '../../../bridge/protocol/shape.ts'
import { compareFindings, pairingKey, type ChangedFinding } from '../../../bridge/analysis/report/compare.ts'
import type { LoggedInteraction } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import type { Finding } from '../../../bridge/analysis/report/types.ts'
import { formatCount, formatNumber } from '../../widgets/format.ts'
import { interactionIdOf, type ViewAnalysis } from './analysis.ts'
import { isDeliberate } from './gestures.ts'
import { addTo } from './lines.ts'

const isBaseline = object({
  /** Milliseconds since 1970. */
  time: number,
  /** Each kind of step that was taken, and how often. */
  steps: array(object({ name: string, times: count })),
  findings: array(
    object({
      fault: string,
      components: array(string),
      renders: count,
      ms: nullable(number),
      certain: boolean,
      at: nullable(object({ file: string, line: count, column: count })),
      library: nullable(string),
      advice: string,
      /** The positions of the steps in which it showed. */
      steps: array(count),
    }),
  ),
})

/** The findings of an earlier run, as they are stored. */
export type Baseline = Infer<typeof isBaseline>

export interface ListedFinding {
  key: string
  finding: Finding
  /** None if it is only in the baseline. */
  renders: readonly LoggedRender[]
  /** Since the baseline. It is `waiting`, and not gone or better, until the steps that showed it have been repeated. */
  change?: ChangedFinding['change'] | 'waiting'
  before?: number
  after?: number
}

/** Storage may hold anything. */
export function parseBaseline(text: string): Baseline | undefined {
  try {
    const data: unknown = JSON.parse(text)
    return isBaseline(data) ? data : undefined
  } catch {
    return undefined
  }
}

/** A label often has a count in it, which differs from run to run. */
const stepName = ({ event, target }: LoggedInteraction): string =>
  `${event} ${(isDeliberate({ event }) && target) || ''}`.replace(/\d+/g, '#').trim()

/** What nobody can repeat exactly counts once. */
function countSteps(interactions: readonly LoggedInteraction[]): Map<string, number> {
  const steps = new Map<string, number>()
  for (const interaction of interactions) {
    const name = stepName(interaction)
    steps.set(name, isDeliberate(interaction) ? (steps.get(name) ?? 0) + 1 : 1)
  }
  return steps
}

export function takeBaseline(
  { interactions, interactionsById, findings }: ViewAnalysis,
  time: number,
): Baseline {
  const steps = [...countSteps(interactions)].map(([name, times]) => ({ name, times }))
  const positions = new Map(steps.map(({ name }, position) => [name, position]))
  const stepsOf = (renders: readonly LoggedRender[]): number[] => {
    const ids = [...new Set(renders.map(interactionIdOf))]
    return [...new Set(ids.map((id) => positions.get(stepName(interactionsById.get(id)!))!))]
  }
  return {
    time,
    steps,
    findings: findings.map(({ finding, renders }) => ({ ...finding, steps: stepsOf(renders) })),
  }
}

/** How many steps the person took for the baseline, how many of them again, and how many beyond them. */
export function progressOf(
  baseline: Baseline,
  { interactions }: ViewAnalysis,
): Record<'steps' | 'repeated' | 'others', number> {
  const deliberate = interactions.filter(isDeliberate)
  const now = countSteps(deliberate)
  const progress = { steps: 0, repeated: 0, others: deliberate.length }
  for (const { name, times } of baseline.steps) {
    if (!isDeliberate({ event: name.split(' ')[0]! })) continue
    progress.steps += times
    progress.repeated += Math.min(times, now.get(name) ?? 0)
  }
  return { ...progress, others: progress.others - progress.repeated }
}

/** The findings, costliest first; or against a baseline, what is new and worse first, and what has to wait last. */
export function listFindings({ findings, interactions }: ViewAnalysis, baseline?: Baseline): ListedFinding[] {
  if (!baseline) return findings
  const now = countSteps(interactions)
  const isRepeated = (position: number): boolean => {
    const step = baseline.steps[position]
    return !step || (now.get(step.name) ?? 0) >= step.times
  }
  const unrepeated = new Set(
    baseline.findings.filter(({ steps }) => !steps.every(isRepeated)).map(pairingKey),
  )
  const paired = new Map<string, ListedFinding[]>()
  for (const logged of findings) addTo(paired, pairingKey(logged.finding), logged)
  const current = findings.map(({ finding }) => finding)
  const compared = compareFindings(baseline, { findings: current }).flatMap(
    ({ change, finding, before, after }) => {
      const key = pairingKey(finding)
      const waiting = after < before && unrepeated.has(key)
      const listed = paired.get(key) ?? [{ key, finding, renders: [] }]
      return listed.map((one): ListedFinding => ({
        ...one,
        change: waiting ? 'waiting' : change,
        before,
        after,
      }))
    },
  )
  return compared.sort((a, b) => +(a.change === 'waiting') - +(b.change === 'waiting'))
}

/** As "better: 200 → 20 renders". */
export function changeText({ change, before = 0, after = 0 }: ListedFinding): string {
  if (change === 'waiting') return `not repeated yet: ${formatCount(before, 'render')}`
  if (change === 'new' || change === 'same') return `${change}: ${formatCount(after, 'render')}`
  return `${change}: ${formatNumber(before)} → ${formatCount(after, 'render')}`
}
