// The panel's baseline as it is stored, and which of its steps have been repeated.
import {
  array,
  boolean,
  count,
  literal,
  nullable,
  number,
  object,
  optional,
  string,
  type Infer,
} from '../../../bridge/protocol/shape.ts'
import { place } from '../../../bridge/protocol/source.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import {
  interactionIdOf,
  reportInteractions,
  type LoggedInteraction,
} from '../../../bridge/analysis/report/interactions.ts'
import {
  countRenders,
  renderCounts,
  type RenderCounts,
} from '../../../bridge/analysis/report/render-counts.ts'
import type { ViewAnalysis } from './analysis.ts'
import { isDeliberate } from './gestures.ts'

const BASELINE_VERSION = 2

/** The first format had no number, and none of the optional fields. */
const isBaseline = object({
  version: optional(literal(BASELINE_VERSION)),
  /** Milliseconds since 1970. */
  time: number,
  /** The page load that it was taken in, and its scripts. A reload or a hot update gives another. */
  code: optional(string),
  totals: optional(object({ renders: count, ms: nullable(number) })),
  counts: optional(renderCounts),
  /** Each kind of step that was taken, how often, and the app's components that it changed on the page. */
  steps: array(object({ name: string, times: count, drew: optional(array(string)) })),
  findings: array(
    object({
      fault: string,
      components: array(string),
      renders: count,
      ms: nullable(number),
      certain: boolean,
      at: nullable(place),
      holder: optional(string),
      names: optional(array(string)),
      library: nullable(string),
      advice: string,
      minor: optional(boolean),
      /** The positions of the steps in which it showed. */
      steps: array(count),
    }),
  ),
})

/** The findings of an earlier run, as they are stored. */
export type Baseline = Infer<typeof isBaseline>
type Step = Baseline['steps'][number]

/** Storage may hold anything, and a later release's baseline is not guessed at. */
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
export function stepsOf({ single }: ViewAnalysis): Map<string, Required<Step>> {
  const steps = new Map<string, Required<Step>>()
  for (const interaction of single) {
    const name = stepName(interaction)
    const step = steps.get(name) ?? steps.set(name, { name, times: 0, drew: [] }).get(name)!
    step.times = isDeliberate(interaction) ? step.times + 1 : 1
    for (const { row, component } of interaction.renders)
      if (row.drew && !component.library && !step.drew.includes(row.name)) step.drew.push(row.name)
  }
  return steps
}

/** As the gate counts them. */
export const countsOf = (analysis: ViewAnalysis): RenderCounts =>
  countRenders(reportInteractions({ ...analysis, interactions: analysis.single }))

/** `load` is the key of the source. A hot update comes as another script. */
export const codeOf = ({ log }: ViewAnalysis, load: string): string =>
  `${load} ${rowsOf(log.tables, 'scripts').at(-1)?.id}`

export function takeBaseline(analysis: ViewAnalysis, time: number, load: string): Baseline {
  const steps = [...stepsOf(analysis).values()]
  const positions = new Map(
    analysis.single.map((one) => [one.id, steps.findIndex(({ name }) => name === stepName(one))]),
  )
  return {
    version: BASELINE_VERSION,
    time,
    code: codeOf(analysis, load),
    totals: analysis.totals,
    counts: countsOf(analysis),
    steps,
    findings: analysis.findings.map(({ finding, renders, minor }) => ({
      ...finding,
      minor,
      steps: [...new Set(renders.map((render) => positions.get(interactionIdOf(render))!))],
    })),
  }
}

/**
 * The same button can do something else, so a repeat also has to change most of what the step changed before. A cure
 * may have split the component that holds its line, so that one is not asked for.
 */
export function isRepeated(before: Step, now: Step | undefined, holder?: string): boolean {
  if (!now || now.times < before.times) return false
  const wanted = before.drew?.filter((name) => name !== holder) ?? []
  return wanted.filter((name) => now.drew?.includes(name)).length * 2 >= wanted.length
}

/** How many steps the person took for the baseline, how many of them again, and how many beyond them. */
export function progressOf(
  baseline: Baseline,
  analysis: ViewAnalysis,
): Record<'steps' | 'repeated' | 'others', number> {
  const now = stepsOf(analysis)
  const progress = { steps: 0, repeated: 0, others: analysis.single.filter(isDeliberate).length }
  for (const { name, times } of baseline.steps) {
    if (!isDeliberate({ event: name.split(' ')[0]! })) continue
    progress.steps += times
    progress.repeated += Math.min(times, now.get(name)?.times ?? 0)
  }
  return { ...progress, others: progress.others - progress.repeated }
}
