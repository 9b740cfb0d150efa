// Asks the rules, and adds their answers up. It knows no rule by name.
import { RULES, ruleOf } from '../rules/index.ts'
import type { Sum } from '../rules/rule.ts'
import { capitalised, codeOfLine } from '../rules/wording.ts'
import { Credits, type Cure, type Need } from './cures.ts'
import { findInputNeeds } from './input-needs.ts'
import { judgeOutcomes } from './outcomes.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import type { Finding } from './types.ts'
import { groupWakes } from './wakes.ts'

/** A finding, with the renders that its cure would spare. */
export interface LoggedFinding {
  /** The same for the same finding as the log grows. */
  readonly key: string
  readonly finding: Finding
  /** Those that it would spare, or where it spares none, those that show it. */
  readonly renders: readonly LoggedRender[]
  readonly title: string
  /** The two halves of its advice, each in whole sentences. */
  readonly seen: string
  readonly remedy: string
  /** The steps of a loop, which lead back to the first. */
  readonly cycle: readonly string[] | undefined
  /** It would spare next to nothing, so a list folds it away. */
  readonly minor: boolean
}

/** A library's inner component counts for this much of a render in a commit's weight, or one text field would be costly. */
const INNER_WEIGHT = 0.1
/** A finding under both of these is minor. */
const MINOR_RENDERS = 10
const MINOR_MS = 4

/** The renders that are credited to one cure. */
class Tally implements Sum {
  readonly listed: LoggedRender[] = []
  readonly heads: LoggedRender[] = []
  private readonly components = new Set<string>()
  /** Cures that those renders need as well. */
  private readonly others = new Set<Cure>()
  renders = 0
  commits = 0
  peak = 0
  private weight = 0
  private ms = 0
  private certain = true

  constructor(readonly cure: Cure) {}

  add(render: LoggedRender, { cures, follows }: Need): void {
    const { row, component, commit, weight } = render
    if (commit !== this.listed.at(-1)?.commit) [this.weight, this.commits] = [0, this.commits + weight]
    this.listed.push(render)
    if (!follows) this.heads.push(render)
    this.renders += weight
    const isInner = follows && component.library !== null
    this.peak = Math.max(this.peak, (this.weight += isInner ? INNER_WEIGHT : 1))
    this.ms += (row.duration ?? 0) * weight
    for (const cure of cures) if (cure.key !== this.cure.key) this.others.add(cure)
    if (isInner) return
    this.components.add(component.name)
    // The closures that a follower gets are not made if the render above it is spared.
    this.certain &&= !!commit.checked && (follows ? row.findings[0]?.doubt === undefined : row.avoidable)
  }

  private remedy(): string {
    const { library, remedy } = this.cure
    if (library) return `That code is in \`${library}\`, so the change is theirs to make.`
    const also = [...this.others]
      .slice(0, 2)
      .map((other) =>
        other.lastResort
          ? `; also ${other.remedy}`
          : `; the finding in ${codeOfLine(other)} has to be mended too`,
      )
    return `${capitalised(remedy)}${also.join('')}.`
  }

  toFinding(timed: boolean): LoggedFinding {
    const { cure, renders } = this
    const { key, fault, at, library, holder, shownBy = [], cycle } = cure
    const [seen, remedy] = [`${capitalised(cure.seen)}.`, this.remedy()]
    const ms = cure.ms ?? (timed ? this.ms : null)
    const shown = this.listed.length ? this.listed : shownBy
    const finding: Finding = {
      fault,
      components: [...(this.components.size ? this.components : new Set(shown.map(({ row }) => row.name)))],
      renders,
      ms,
      certain: this.certain && !cure.unsure && !library && !this.others.size,
      at,
      holder,
      names: [...cure.names],
      library,
      advice: `${seen} ${remedy}`,
    }
    if (this.others.size) finding.needs = [...this.others].map((other) => other.at)
    const minor = !cure.alwaysMatters && renders < MINOR_RENDERS && (ms ?? 0) < MINOR_MS
    return { key, finding, renders: shown, title: ruleOf(fault)!.title, seen, remedy, cycle, minor }
  }
}

/**
 * The cure that gets a render which needs several. One that spares other renders by itself would not spare this one, so
 * it gets none, and the advice of the cure that does names the rest.
 */
function creditedCure({ cures }: Need, sufficient: ReadonlySet<Cure>): Cure | undefined {
  if (cures.length === 1) return cures[0]
  if (cures.every(({ lastResort }) => lastResort)) return
  const rank = ({ fault }: Cure): number => RULES.indexOf(ruleOf(fault)!)
  return cures.filter((cure) => !sufficient.has(cure)).sort((a, b) => rank(a) - rank(b))[0]
}

const inOrder = (a: string | number, b: string | number): number => (a < b ? -1 : a > b ? 1 : 0)

const byCost = ({ finding: a }: LoggedFinding, { finding: b }: LoggedFinding): number =>
  inOrder(+!!a.library, +!!b.library) ||
  (b.ms ?? 0) - (a.ms ?? 0) ||
  b.renders - a.renders ||
  inOrder(a.at?.file ?? '', b.at?.file ?? '') ||
  inOrder(a.at?.line ?? 0, b.at?.line ?? 0) ||
  inOrder(a.advice, b.advice)

function* creditRenders(log: RenderLog): Steps<Credits> {
  const outcomes = yield* judgeOutcomes(log)
  const credits = new Credits(outcomes)
  yield* eachInSteps(
    yield* findInputNeeds(log, RULES),
    ([render, need]) => void credits.needs.set(render, need),
  )
  const groups = yield* groupWakes(log)
  for (const rule of RULES) if (rule.find) yield* rule.find({ log, outcomes, groups, credits })
  return credits
}

/** One finding for each change to the code. No render is in two. */
export function* gatherFindings(log: RenderLog): Steps<LoggedFinding[]> {
  const { needs, others } = yield* creditRenders(log)
  const sufficient = new Set<Cure>()
  yield* eachInSteps(needs.values(), ({ cures }) => void (cures.length === 1 && sufficient.add(cures[0]!)))
  const tallies = new Map(others.map((cure) => [cure.key, new Tally(cure)]))
  let timed = false
  yield* eachInSteps(log.renders, (render) => {
    timed ||= render.row.duration !== undefined
    const need = needs.get(render)
    const cure = need && creditedCure(need, sufficient)
    if (!cure) return
    if (!tallies.has(cure.key)) tallies.set(cure.key, new Tally(cure))
    tallies.get(cure.key)!.add(render, need)
  })
  const findings: LoggedFinding[] = []
  yield* eachInSteps(tallies.values(), (tally) => {
    if (ruleOf(tally.cure.fault)!.isWorthAChange?.(tally) ?? true) findings.push(tally.toFinding(timed))
  })
  return findings.sort(byCost)
}
