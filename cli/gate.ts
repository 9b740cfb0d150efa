// Compares a recording with a baseline, and gives the exit status.
import { compareFindings, fails, type ChangedFinding } from '../bridge/analysis/report/compare.ts'
import { mayHideFinding } from '../bridge/analysis/report/gaps.ts'
import type { GateOptions } from './arguments.ts'
import { readBaseline, sideOf, type Side } from './baseline.ts'
import { differencesOf, type Difference } from './page-differences.ts'
import { counted } from './print/text.ts'
import type { Reading, Step } from './reading.ts'

export interface ComparedStep {
  before: Step
  after: Step
  /** Those that the step before did not show already. */
  differences: Difference[]
}

export interface Comparison {
  before: Side
  after: Side
  changes: ChangedFinding[]
  /** None unless both sides were replayed through the same number of steps. */
  steps: ComparedStep[]
  /** Why the steps were not compared, if one side has any. */
  unpaired: string | undefined
  /** Something that could hide a finding was lost. */
  incomplete: boolean
  status: 0 | 1 | 2
}

const noSteps = (name: string): string => `${name} has no steps, since storelens run did not make it`

/** Read before any step is replayed, so that a wrong baseline costs no time. */
export async function openBaseline({ against, maps, samePage }: GateOptions): Promise<Side | undefined> {
  const baseline = against === undefined ? undefined : await readBaseline(against, maps)
  if (samePage && baseline?.steps.length === 0)
    throw new Error(`storelens: the pages cannot be compared: ${noSteps(baseline.name)}.`)
  return baseline
}

function whyUnpaired(before: Side, after: Side): string | undefined {
  if (before.steps.length === after.steps.length) return
  const bare = [before, after].find(({ steps }) => !steps.length)
  return bare
    ? noSteps(bare.name)
    : `${before.name} has ${counted(before.steps.length, 'step')}, and ${after.name} has ${after.steps.length}`
}

function compareSteps(earlier: readonly Step[], later: readonly Step[]): ComparedStep[] {
  let shown = new Set<string>()
  return later.map((after, index) => {
    const before = earlier[index]!
    const all = differencesOf(before.page, after.page)
    const differences = all.filter((difference) => !shown.has(JSON.stringify(difference)))
    shown = new Set(all.map((difference) => JSON.stringify(difference)))
    return { before, after, differences }
  })
}

export function compare(before: Side, reading: Reading, options: GateOptions): Comparison {
  const isEmpty = !reading.report.interactions.length && before.totals?.renders !== 0
  const after = sideOf({
    ...reading,
    blind: reading.blind ?? (isEmpty ? 'nothing rendered in its steps' : undefined),
  })
  const unpaired = whyUnpaired(before, after)
  if (options.samePage && unpaired) throw new Error(`storelens: the pages cannot be compared: ${unpaired}.`)

  const changes = compareFindings(before, after, { tolerance: options.tolerance, time: options.failOnTime })
  const steps = unpaired ? [] : compareSteps(before.steps, after.steps)
  const differs = steps.some(({ differences }) => differences.length)
  const incomplete = reading.report.omitted > 0 || reading.gaps.some(mayHideFinding)
  const status = changes.some(fails) || (options.samePage && differs) ? 1 : incomplete ? 2 : 0
  return { before, after, changes, steps, unpaired, incomplete, status }
}
