// Which cures each render needs, to be spared.
import type { FindingRow, OriginRow } from '../../protocol/renders.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import { addsMemo, DERIVED_STATE, savesMounts, type Cure, type Cures } from './findings-cure.ts'
import { CureBook, isOfProps, parentOf, type Neighbours } from './findings-cure-book.ts'
import { EffectRenders } from './findings-effects.ts'

/** A render that needs more changes than this is not worth them. */
const MOST_CURES = 2

export interface Need {
  readonly render: LoggedRender
  readonly cures: Cures
  /** It goes with a render above it, and has no cure of its own. */
  readonly follows: boolean
}

const isMount = ({ row }: LoggedRender): boolean => row.causes[0]?.kind === 'mount'
const cameDown = ({ row }: LoggedRender): boolean =>
  row.causes.every(({ kind }) => kind === 'props' || kind === 'parent' || kind === 'context')

/** Works through a log in order, for a render's needs follow from those of the renders above it. */
class Needs {
  readonly found: Need[] = []
  /** Of the commit in hand, by position. */
  private spared: (Cures | undefined)[] = []
  /** Where that commit begins in the log, and how much of it has been seen. */
  private start = 0
  private seen = 0
  /** Whether the render in hand has a cure of its own. */
  private own = false
  private readonly book: CureBook

  /** Positions come from a page or a file, so only this render and earlier ones of its commit count. */
  private readonly neighbour: Neighbours = (position) =>
    position === undefined || this.start + position >= this.seen
      ? undefined
      : this.log.renders[this.start + position]

  constructor(
    private readonly log: RenderLog,
    private readonly effects: EffectRenders,
    /** The keys of cures that would leave the page stale. More are added as they show. */
    private readonly ruledOut: Set<string>,
    private readonly impure: ReadonlySet<number>,
  ) {
    this.book = new CureBook(log, this.neighbour)
  }

  private ruleOut(cures: Cures | undefined): void {
    for (const cure of cures ?? [])
      if (!savesMounts(cure) && cure.fault !== DERIVED_STATE) this.ruledOut.add(cure.key)
  }

  /** What spares a render above. An effect's extra render is not spared but merged with the one before it. */
  private sparing(position: number | undefined): Cures | undefined {
    const cures = position === undefined ? undefined : this.spared[position]
    return cures?.[0]!.fault === DERIVED_STATE ? undefined : cures
  }

  private ownCure(cure: Cure | undefined): Cures | undefined {
    this.own = true
    return cure && !this.ruledOut.has(cure.key) ? [cure] : undefined
  }

  /** A value is not made again if its maker is spared. But the app mends a value before it adds a memo above that. */
  private forValues(render: LoggedRender, finding: FindingRow, origins: OriginRow[], parent?: LoggedRender) {
    const cure = this.book.ofValues(render, finding, origins)
    const above = [this.sparing(parent?.position), this.sparing(origins[0]!.maker)]
    const isOpen = cure && !cure.library && !this.ruledOut.has(cure.key)
    return above.find((cures) => cures && !(isOpen && cures.some(addsMemo))) ?? this.ownCure(cure)
  }

  private forProps(render: LoggedRender, findings: readonly FindingRow[]): (Cures | undefined)[] {
    const parent = parentOf(render, this.neighbour)
    const ofProps = findings.filter(isOfProps)
    const follows = findings.some(({ fault, unmemoised }) => unmemoised || fault === 'parent')
    if (follows) {
      const inherited = this.sparing(parent?.position) ?? this.sparing(render.row.writer)
      const unstable = () => ofProps.flatMap((finding) => this.book.originsOf(render, finding))
      return [inherited ?? this.ownCure(this.book.ofFollower(render, unstable()))]
    }
    const byElement = new Map<string, { finding: FindingRow; origins: OriginRow[] }>()
    for (const finding of ofProps) {
      for (const origin of this.book.originsOf(render, finding)) {
        const key = `${origin.maker} ${origin.receiver ?? origin.given} ${/^(state|store)$/.test(origin.kind)}`
        if (!byElement.get(key)?.origins.push(origin)) byElement.set(key, { finding, origins: [origin] })
      }
    }
    return [...byElement.values()].map(({ finding, origins }) =>
      this.forValues(render, finding, origins, parent),
    )
  }

  /** One entry for each reason that the render had, with `undefined` for one that nothing cures. */
  private forReasons(render: LoggedRender, findings: readonly FindingRow[]): (Cures | undefined)[] {
    const reasons = this.forProps(render, findings)
    for (const finding of findings) {
      if (finding.fault === 'context') {
        for (const origin of this.book.originsOf(render, finding))
          reasons.push(this.forValues(render, finding, [origin]))
      } else if (finding.fault !== 'parent' && !isOfProps(finding))
        reasons.push(this.ownCure(this.book.ofUpdate(render, finding)))
    }
    return reasons
  }

  private forMount(render: LoggedRender): Cures | undefined {
    const { row, above } = render
    const inherited = above && this.spared[above.position]
    if (inherited && savesMounts(inherited[0]!)) return inherited
    if (row.findings.length || row.reset) return this.ownCure(this.book.ofRemount(render, row.findings[0]))
    this.ruleOut(inherited)
  }

  /** A render that the setter added is one that had happened in the commit before as well. */
  private forEffect(render: LoggedRender): Cures | undefined {
    const { causes } = render.row
    const above = parentOf(render, this.neighbour) ?? render.above
    const inherited = above && this.spared[above.position]
    const follows = inherited?.[0]!.fault === DERIVED_STATE
    const derived = this.effects.derivedCauses(render)
    if (derived && causes.length === derived.length && !above) {
      this.effects.begin(render)
      return this.ownCure(this.book.ofEffect(render, derived))
    }
    if (!follows || !(derived || cameDown(render)) || !this.effects.isRepeat(render, above!)) return
    if (!derived) return inherited
    // Without its own effect, it would still follow the render that the one above has added.
    const cures = [...new Set([...inherited, ...(this.ownCure(this.book.ofEffect(render, derived)) ?? [])])]
    return cures.length <= MOST_CURES ? cures : undefined
  }

  private forUpdate(render: LoggedRender): Cures | undefined {
    const { findings, refuted, causes } = render.row
    const byEffect = this.forEffect(render)
    if (byEffect) return byEffect
    this.own = false
    if (refuted) for (const cures of this.forReasons(render, refuted)) this.ruleOut(cures)
    if (!findings.length) {
      // The first release called a render avoidable even if it passed something new down.
      const dragged = causes.every(({ kind }) => kind === 'props')
      if (dragged && !render.commit.checked) this.ruleOut(this.sparing(render.above?.position))
      return
    }
    const reasons = this.forReasons(render, findings)
    if (this.impure.has(render.component.id)) for (const cures of reasons) this.ruleOut(cures)
    if (!reasons.length || reasons.includes(undefined)) return
    const cures = reasons.length === 1 ? reasons[0]! : [...new Set((reasons as Cures[]).flat())]
    return cures.length <= MOST_CURES ? cures : undefined
  }

  add(render: LoggedRender): void {
    if (!render.position) [this.start, this.spared] = [this.seen, []]
    this.seen++
    this.own = false
    const cures = isMount(render) ? this.forMount(render) : this.forUpdate(render)
    this.spared.push(cures)
    this.effects.note(render)
    if (cures) this.found.push({ render, cures, follows: !this.own })
  }
}

/** The renders that could be spared, in the order of the log. None of their cures was seen to be wrong anywhere in it. */
export function* findNeeds(log: RenderLog): Steps<Need[]> {
  const impure = new Set<number>()
  const effects = new EffectRenders(log)
  yield* eachInSteps(log.renders, (render) => {
    // A library's components may share one id, as styled ones do, and each has its own verdict.
    if (render.row.impure && !render.component.library) impure.add(render.component.id)
    effects.survey(render)
  })
  const ruledOut = new Set<string>()
  let found: Need[] = []
  // A cure that is ruled out late in the log has hidden those under it until then, so a second pass finds them.
  for (let pass = 0; pass < 2 && (!pass || ruledOut.size); pass++) {
    const needs = new Needs(log, effects, ruledOut, impure)
    effects.rewind()
    yield* eachInSteps(log.renders, (render) => needs.add(render))
    found = needs.found
  }
  return ruledOut.size ? found.filter(({ cures }) => !cures.some(({ key }) => ruledOut.has(key))) : found
}
