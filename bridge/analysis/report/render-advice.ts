// The advice on one render, in one line. Names are code spans.
import { codeSpan } from '../../protocol/code-spans.ts'
import type { FindingRow } from '../../protocol/renders.ts'
import { ruleOf } from '../rules/index.ts'
import type { Explanation } from '../rules/rule.ts'
import { capitalised } from '../rules/wording.ts'
import type { LoggedFinding } from './findings.ts'
import type { LoggedRender } from './renders.ts'

const NO_CHANGE = 'No change that is known to be safe would spare enough to be worth it.'

/** A later release of the agent may know more symptoms. */
const explain = (symptom: FindingRow, component: string): Partial<Explanation> =>
  ruleOf(symptom.fault)?.explain?.(symptom, component) ?? {
    problem: `it has the fault ${codeSpan(symptom.fault)}`,
  }

function sentence(symptoms: readonly FindingRow[], clauses: string): string {
  const isLikely = symptoms.some(({ likely }) => likely)
  return `${isLikely ? `This render is likely avoidable, because ${clauses}` : capitalised(clauses)}.`
}

const problemsOf = (symptoms: readonly FindingRow[], component: string): string =>
  sentence(symptoms, symptoms.map((symptom) => explain(symptom, component).problem).join('; '))

/** People apply the first half of a sentence, so a doubt takes the place of the cure. */
function doubtOf([symptom]: readonly FindingRow[]): string | undefined {
  const doubt = symptom?.doubt
  if (doubt === undefined) return
  const reason = doubt
    ? `it may read something that changes inside ${codeSpan(doubt)}`
    : 'its effect may have to run each time'
  return `No cure is known to be safe, because ${reason}.`
}

/** For a render that is judged by itself, with no report: how this one render could be spared. */
export function adviceFor(symptoms: readonly FindingRow[], component: string): string {
  const doubt = doubtOf(symptoms)
  if (doubt) return `${problemsOf(symptoms, component)} ${doubt}`
  const clauses = symptoms.map((symptom) => {
    const { problem, remedy, ifCompiled } = explain(symptom, component)
    return remedy ? `${problem}: ${(symptom.compiled && ifCompiled) || remedy}` : problem
  })
  const needsMemo = symptoms.some(({ unmemoised, compiled }) => unmemoised && !compiled)
  return sentence(
    symptoms,
    clauses.join('; ') + (needsMemo ? `, and wrap ${codeSpan(component)} in memo` : ''),
  )
}

/** For a render of a report. Its cure is that of its finding, and with no finding it has none. */
export function adviceOn(
  { row, component }: LoggedRender,
  found: LoggedFinding | undefined,
): string | undefined {
  const { findings: symptoms } = row
  if (!symptoms.length) return found?.finding.renders ? `${found.seen} ${found.remedy}` : undefined
  const problems = problemsOf(symptoms, component.name)
  if (!found) return `${problems} ${doubtOf(symptoms) ?? NO_CHANGE}`
  return `${problems} ${found.finding.holder === component.name ? '' : `${found.seen} `}${found.remedy}`
}
