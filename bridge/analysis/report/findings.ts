import { adviceOn } from './findings-advice.ts'
import { addsMemo, type Cure, type Cures } from './findings-cure.ts'
import { findNeeds, type Need } from './findings-needs.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import type { Finding } from './types.ts'

/** A finding, with the renders that its cure would spare. */
export interface LoggedFinding {
  /** The same for the same finding as the log grows. */
  readonly key: string
  readonly finding: Finding
  readonly renders: LoggedRender[]
}

/** Renders that a memo has to spare in one commit, and idle updates in all, to be worth a change. */
export const COSTLY_RENDERS = 20
/** A library's inner component counts for this much of a render there, or one text field would be enough. */
const INNER_WEIGHT = 0.1
/** Commits in which a key that is made from a state has to change, before it is taken for no deliberate reset. */
const RESETS = 3

/** The renders that are credited to one cure. */
class Tally {
  readonly renders: LoggedRender[] = []
  readonly components = new Set<string>()
  /** Cures that those renders need as well. */
  readonly others = new Set<Cure>()
  ms: number | null = null
  certain = true
  doubt: string | undefined
  commits = 0
  /** The weight of the last commit's renders, and of the heaviest commit's. */
  private weight = 0
  peak = 0
  onlyResets = true

  constructor(readonly cure: Cure) {}

  add({ render, cures, follows }: Need): void {
    const { row, component, commit } = render
    if (commit !== this.renders.at(-1)?.commit) [this.weight, this.commits] = [0, this.commits + 1]
    this.renders.push(render)
    const isInner = follows && component.library !== null
    this.peak = Math.max(this.peak, (this.weight += isInner ? INNER_WEIGHT : 1))
    if (row.duration !== undefined) this.ms = (this.ms ?? 0) + row.duration
    for (const cure of cures) if (cure !== this.cure) this.others.add(cure)
    if (isInner) return
    this.components.add(component.name)
    this.doubt ??= row.findings[0]?.doubt
    // The closures that a follower gets are not made if the render above it is spared.
    this.certain &&= !!commit.checked && (follows ? this.doubt === undefined : row.avoidable)
    this.onlyResets &&= follows || !!row.reset
  }

  isWorthAChange(): boolean {
    const { cure, renders } = this
    if (addsMemo(cure)) return this.peak >= COSTLY_RENDERS
    if (cure.fault === 'idle-update' || (cure.fault === 'equal-state' && cure.finding!.likely))
      return renders.length >= COSTLY_RENDERS
    return !this.onlyResets || this.commits >= RESETS
  }

  toFinding(): LoggedFinding {
    const { cure, renders, ms, doubt } = this
    const { key, fault, at, library } = cure
    const others = [...this.others].slice(0, 2)
    const finding: Finding = {
      fault,
      components: [...this.components],
      renders: renders.length,
      ms,
      certain: this.certain && !cure.unsure && !library && !others.length,
      at,
      library,
      advice: adviceOn(cure, others, doubt),
    }
    return { key, finding, renders }
  }
}

/**
 * The cure that gets a render which needs several. One that spares other renders by itself would not spare this one, so
 * it gets none, and the advice of the cure that does names the rest.
 */
function creditedCure(cures: Cures, sufficient: ReadonlySet<Cure>): Cure | undefined {
  if (cures.length === 1) return cures[0]
  const open = cures.filter((cure) => !sufficient.has(cure))
  return open.find(({ fault }) => fault === 'context') ?? open.find(addsMemo) ?? open[0]
}

const inOrder = (a: string | number, b: string | number): number => (a < b ? -1 : a > b ? 1 : 0)

/** Never by time, which differs from run to run. */
const byCost = ({ finding: a }: LoggedFinding, { finding: b }: LoggedFinding): number =>
  inOrder(+!!a.library, +!!b.library) ||
  b.renders - a.renders ||
  inOrder(a.at?.file ?? '', b.at?.file ?? '') ||
  inOrder(a.at?.line ?? 0, b.at?.line ?? 0) ||
  inOrder(a.advice, b.advice)

/** One finding for each change to the code that would spare renders. No render is in two. */
export function* gatherFindings(log: RenderLog): Steps<LoggedFinding[]> {
  const needs = yield* findNeeds(log)
  const sufficient = new Set<Cure>()
  yield* eachInSteps(needs, ({ cures }) => void (cures.length === 1 && sufficient.add(cures[0]!)))
  const tallies = new Map<Cure, Tally>()
  yield* eachInSteps(needs, (need) => {
    const cure = creditedCure(need.cures, sufficient)
    if (!cure) return
    if (!tallies.has(cure)) tallies.set(cure, new Tally(cure))
    tallies.get(cure)!.add(need)
  })
  const findings: LoggedFinding[] = []
  yield* eachInSteps(
    tallies.values(),
    (tally) => void (tally.isWorthAChange() && findings.push(tally.toFinding())),
  )
  return findings.sort(byCost)
}
