// The rows of the list of findings: those of the log, of one step, or against a baseline.
import {
  compareFindings,
  fails,
  pairingKey,
  type ChangedFinding,
} from '../../../bridge/analysis/report/compare.ts'
import type { LoggedFinding } from '../../../bridge/analysis/report/findings.ts'
import { interactionIdOf } from '../../../bridge/analysis/report/interactions.ts'
import type { Finding } from '../../../bridge/analysis/report/types.ts'
import { formatCount, formatNumber } from '../../widgets/format.ts'
import type { ViewAnalysis } from './analysis.ts'
import { codeOf, countsOf, isRepeated, stepsOf, type Baseline } from './baseline.ts'
import { costOf } from './cost.ts'
import type { Gesture } from './gestures.ts'
import { addTo } from './lines.ts'
import { faultTitle } from './wording.ts'

const LEADING = 5

/** Why a finding that is smaller or missing cannot be called better or gone. */
const DOUBTS = {
  steps: 'not repeated yet',
  code: 'code not changed yet',
  holes: 'log is incomplete',
}

/** One that is only in the baseline has no renders. */
export interface ListedFinding extends LoggedFinding {
  /** Since the baseline. It is `waiting`, and not gone or better, while there is a `doubt`. */
  change?: ChangedFinding['change'] | 'waiting'
  doubt?: keyof typeof DOUBTS
  before?: number
  after?: number
}

/** The findings that show in one interaction, with what they cost there. */
export function findingsOfStep({ findings, findingOf }: ViewAnalysis, { members }: Gesture): ListedFinding[] {
  const ids = new Set(members)

  const listed = findings.flatMap((found): ListedFinding | never[] => {
    const renders = found.renders.filter((render) => ids.has(interactionIdOf(render)))
    if (renders.length === found.renders.length) return renders.length ? found : []
    if (!renders.length) return []
    const cost = costOf(renders, findingOf)
    const ms = cost.spared && cost.ms !== null ? cost.sparedMs : null
    return { ...found, renders, finding: { ...found.finding, renders: cost.spared, ms } }
  })
  return listed.sort(
    ({ finding: a }, { finding: b }) =>
      +!!a.library - +!!b.library || (b.ms ?? 0) - (a.ms ?? 0) || b.renders - a.renders,
  )
}

const fromBaseline = (finding: Finding): LoggedFinding => ({
  key: pairingKey(finding),
  finding,
  renders: [],
  title: faultTitle(finding.fault),
  seen: finding.advice,
  remedy: '',
  cycle: undefined,
  minor: true,
})

/** By the gate's comparison: what is new and worse first, and what has to wait last. `load` is the key of the source. */
export function findingsAgainst(baseline: Baseline, analysis: ViewAnalysis, load: string): ListedFinding[] {
  const [steps, isSameCode] = [stepsOf(analysis), baseline.code === codeOf(analysis, load)]
  const [earlier, later] = [new Map<string, Baseline['findings']>(), new Map<string, LoggedFinding[]>()]
  for (const finding of baseline.findings) addTo(earlier, pairingKey(finding), finding)
  for (const logged of analysis.findings) addTo(later, pairingKey(logged.finding), logged)

  function doubtOn(old: Baseline['findings']): ListedFinding['doubt'] {
    const isDone = ({ steps: positions, holder }: (typeof old)[number]): boolean =>
      positions
        .flatMap((at) => baseline.steps[at] ?? [])
        .every((step) => isRepeated(step, steps.get(step.name), holder))
    if (!old.every(isDone)) return 'steps'
    return isSameCode ? 'code' : analysis.holes.length ? 'holes' : undefined
  }

  const changes = compareFindings(
    { findings: baseline.findings, counts: baseline.counts, older: !baseline.version },
    {
      findings: analysis.findings.map(({ finding }) => finding),
      counts: baseline.counts && countsOf(analysis),
    },
  )
  const listed = changes.flatMap((changed) => {
    const { change, finding, before, after } = changed
    const old = earlier.get(pairingKey(finding)) ?? []
    const doubt = change === 'better' || change === 'gone' ? doubtOn(old) : undefined
    const matters = fails(changed) || old.some(({ minor }) => !minor)
    return (later.get(pairingKey(finding)) ?? [fromBaseline(finding)]).map((one): ListedFinding => ({
      ...one,
      minor: one.minor && !matters,
      change: doubt ? 'waiting' : change,
      doubt,
      before,
      after,
    }))
  })
  return listed.sort((a, b) => +!!a.doubt - +!!b.doubt)
}

/** As "better: 200 → 20 renders". */
export function changeText({ change = 'same', doubt, before = 0, after = 0 }: ListedFinding): string {
  if (doubt) return DOUBTS[doubt]
  if (!before && !after) return change
  if (!before || before === after) return `${change}: ${formatCount(after, 'render')}`
  return `${change}: ${formatNumber(before)} → ${formatCount(after, 'render')}`
}

/** Those that are in sight at first: the few costliest of the app's own, any loop, and all that a baseline is about. */
export const leadingOf = (listed: readonly ListedFinding[]): ListedFinding[] =>
  listed
    .filter(({ minor, finding }) => !minor && !finding.library)
    .filter(({ cycle, change = 'same' }, index) => index < LEADING || !!cycle || change !== 'same')
