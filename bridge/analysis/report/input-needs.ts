// Which cures each render needs, judged by its inputs: what is new but equal, and who only follows its parent.
import type { FindingRow, OriginRow } from '../../protocol/renders.ts'
import type { Rule } from '../rules/rule.ts'
import type { Cure, Need } from './cures.ts'
import { keyOfInputs } from './input-keys.ts'
import { hasOwnBareEffect } from './outcomes.ts'
import { isMount, neighbourOf, type LoggedRender, type RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import { isCopy, originsOf, traceValues } from './unstable-values.ts'

/** A render that needs more changes than this is not worth them. */
export const MOST_CURES = 2

type Cures = readonly Cure[]

const PROP_SYMPTOMS = new Set(['equal-prop', 'equal-children', 'new-function'])
const isOfProps = ({ fault }: FindingRow): boolean => PROP_SYMPTOMS.has(fault)

/** Works through a log in order, for a render's needs follow from those of the renders above it. */
class Needs {
  readonly found = new Map<LoggedRender, Need>()
  private readonly cures = new Map<string, Cure>()
  private readonly answers = new Map<string, Cure | undefined>()
  /** Whether the render in hand has a cure of its own. */
  private own = false

  constructor(
    private readonly log: RenderLog,
    private readonly rules: readonly Rule[],
    /** The keys of cures that may leave the page stale. More are added as they show. */
    private readonly ruledOut: Set<string>,
    private readonly impure: ReadonlySet<number>,
  ) {}

  private ruleOut(cures: Cures | undefined): void {
    for (const { key } of cures ?? []) this.ruledOut.add(key)
  }

  private sparing(render: LoggedRender | undefined): Cures | undefined {
    return render && this.found.get(render)?.cures
  }

  /** The first rule's answer, as the one object that all renders with the same cure share. */
  private ask(question: (rule: Rule) => Cure | undefined): Cure | undefined {
    for (const rule of this.rules) {
      const cure = question(rule)
      if (!cure) continue
      if (!this.cures.has(cure.key)) this.cures.set(cure.key, cure)
      return this.cures.get(cure.key)
    }
  }

  private askOnce(key: string, ask: () => Cure | undefined): Cure | undefined {
    if (!this.answers.has(key)) this.answers.set(key, ask())
    return this.answers.get(key)
  }

  private ownCure(cure: Cure | undefined): Cures | undefined {
    this.own = true
    return cure && !this.ruledOut.has(cure.key) ? [cure] : undefined
  }

  /** A value is not made again if its maker is spared. But the app mends a value before it adds a memo above that. */
  private forValues(render: LoggedRender, symptom: FindingRow, origins: OriginRow[]): Cures | undefined {
    const parent = symptom.fault === 'context' ? undefined : render.parent
    const above = [this.sparing(parent), this.sparing(neighbourOf(render, origins[0]!.maker))]
    const firm = above.find((cures) => cures?.every(({ lastResort }) => !lastResort))
    if (firm) return firm
    const cure = this.askOnce(`${symptom.fault} ${keyOfInputs(render, origins)}`, () => {
      const values = traceValues(this.log, render, symptom, origins)
      return this.ask((rule) => rule.cureValues?.(values, this.log))
    })
    const isOpen = cure && !cure.library && !cure.lastResort && !this.ruledOut.has(cure.key)
    return (isOpen ? undefined : above.find(Boolean)) ?? this.ownCure(cure)
  }

  private forProps(render: LoggedRender, symptoms: readonly FindingRow[]): (Cures | undefined)[] {
    const ofProps = symptoms.filter(isOfProps)
    if (symptoms.some(({ fault, unmemoised }) => unmemoised || fault === 'parent')) {
      const inherited = this.sparing(render.parent) ?? this.sparing(neighbourOf(render, render.row.writer))
      if (inherited) return [inherited]
      const unstable = ofProps.flatMap((symptom) => originsOf(render, symptom))
      const ask = () => this.ask((rule) => rule.cureFollower?.(render, unstable, this.log))
      return [this.ownCure(this.askOnce(keyOfInputs(render, unstable), ask))]
    }
    const byElement = new Map<string, { symptom: FindingRow; origins: OriginRow[] }>()
    for (const symptom of ofProps) {
      for (const origin of originsOf(render, symptom)) {
        const key = `${origin.maker} ${origin.receiver ?? origin.given} ${isCopy(origin)}`
        if (!byElement.get(key)?.origins.push(origin)) byElement.set(key, { symptom, origins: [origin] })
      }
    }
    return [...byElement.values()].map(({ symptom, origins }) => this.forValues(render, symptom, origins))
  }

  /** One entry for each reason that the render had, with `undefined` for one that nothing cures. */
  private forReasons(render: LoggedRender, symptoms: readonly FindingRow[]): (Cures | undefined)[] {
    const reasons = this.forProps(render, symptoms)
    for (const symptom of symptoms) {
      if (symptom.fault === 'context') {
        for (const origin of originsOf(render, symptom))
          reasons.push(this.forValues(render, symptom, [origin]))
      } else if (symptom.fault !== 'parent' && !isOfProps(symptom))
        reasons.push(this.ownCure(this.ask((rule) => rule.cureUpdate?.(render, symptom, this.log))))
    }
    return reasons
  }

  /** What is mutable in a follower's props was made under the memo, or else the render with the memo has it too. */
  private isInDoubt(render: LoggedRender): boolean {
    const { row, component, parent } = render
    const { doubt, doubtsContext } = row.findings[0] ?? {}
    if (doubt === undefined) return false
    if (doubt === '') return component.library ? this.own && !!parent : hasOwnBareEffect(render)
    return doubtsContext ? this.own || !component.library : this.own && !!parent
  }

  private forUpdate(render: LoggedRender): Cures | undefined {
    const { findings, refuted, causes } = render.row
    if (refuted) for (const cures of this.forReasons(render, refuted)) this.ruleOut(cures)
    if (!findings.length) {
      // The first release called a render avoidable even if it passed something new down.
      const dragged = causes.every(({ kind }) => kind === 'props')
      if (dragged && !render.commit.checked) this.ruleOut(this.sparing(render.above))
      return
    }
    const reasons = this.forReasons(render, findings)
    if (this.impure.has(render.component.id) || this.isInDoubt(render))
      for (const cures of reasons) this.ruleOut(cures)
    if (!reasons.length || reasons.includes(undefined)) return
    const cures = reasons.length === 1 ? reasons[0]! : [...new Set((reasons as Cures[]).flat())]
    return cures.length <= MOST_CURES ? cures : undefined
  }

  add(render: LoggedRender): void {
    this.own = false
    if (isMount(render)) return this.ruleOut(this.sparing(render.above))
    const cures = this.forUpdate(render)
    if (cures) this.found.set(render, { cures, follows: !this.own })
  }
}

/** The renders that could be spared, in the order of the log. None of their cures is in doubt anywhere in it. */
export function* findInputNeeds(log: RenderLog, rules: readonly Rule[]): Steps<[LoggedRender, Need][]> {
  const impure = new Set<number>()
  yield* eachInSteps(log.renders, ({ row, component }) => {
    // A library's components may share one id, as styled ones do, and each has its own verdict.
    if (row.impure && !component.library) impure.add(component.id)
  })
  const ruledOut = new Set<string>()
  let found: [LoggedRender, Need][] = []
  // A cure that is ruled out late in the log has hidden those under it until then, so a second pass finds them.
  for (let pass = 0; pass < 2 && (!pass || ruledOut.size); pass++) {
    const needs = new Needs(log, rules, ruledOut, impure)
    yield* eachInSteps(log.renders, (render) => needs.add(render))
    found = [...needs.found]
  }
  return ruledOut.size ? found.filter(([, { cures }]) => !cures.some(({ key }) => ruledOut.has(key))) : found
}
