import type { CauseRow } from '../../protocol/renders.ts'
import type { LoggedRender, RenderLog } from './renders.ts'

const stateOf = ({ component }: LoggedRender, { hook }: CauseRow): string => `${component.id} ${hook}`
const instanceOf = ({ component, row }: LoggedRender): string => `${component.id} ${row.key}`

/** Knows which states an effect only works out, and which renders that added. */
export class EffectRenders {
  private readonly derived = new Set<string>()
  /** States that something else sets too, such as a draft that starts as a copy of a prop. */
  private readonly setElsewhere = new Set<string>()
  private readonly components = new Set<number>()
  private seen = 0
  /** For each instance of those components: where its last commit begins in the log. */
  private readonly lastCommits = new Map<string, { commit: number; before: number | undefined }>()
  /** Of the commit in hand: the earlier commit in which each effect's component had rendered. */
  private readonly earlier = new Map<LoggedRender, number | undefined>()
  /** Of those earlier commits: how many renders of each instance have not been paired with a repeat. */
  private readonly unpaired = new Map<number, Map<string, number>>()

  constructor(private readonly log: RenderLog) {}

  /** Has to be given the whole log first. A state that was set only at a mount is not counted as derived. */
  survey(render: LoggedRender): void {
    // A library's effect often sets its state through a store, which cannot be told from deriving it.
    if (render.component.library) return
    for (const cause of render.row.causes) {
      if (cause.kind !== 'state') continue
      if (cause.derived === 'update') {
        this.derived.add(stateOf(render, cause))
        this.components.add(render.component.id)
      } else if (cause.effectOf === undefined && cause.at !== undefined)
        this.setElsewhere.add(stateOf(render, cause))
    }
  }

  rewind(): void {
    this.seen = 0
    this.lastCommits.clear()
    this.unpaired.clear()
  }

  /** Has to be given each render in turn, after the questions about it. */
  note(render: LoggedRender): void {
    const commit = this.seen++ - render.position
    if (this.log.renders[this.seen]?.position === 0) this.earlier.clear()
    if (!this.components.has(render.component.id)) return
    const last = this.lastCommits.get(instanceOf(render))
    if (last?.commit !== commit) this.lastCommits.set(instanceOf(render), { commit, before: last?.commit })
  }

  /** A render's own updates, if they are all of derived states. */
  derivedCauses(render: LoggedRender): CauseRow[] | undefined {
    if (!this.components.has(render.component.id)) return
    const own = render.row.causes.filter(({ kind }) => !/^(props|parent|context)$/.test(kind))
    const isDerived = (cause: CauseRow): boolean =>
      !!cause.derived &&
      this.derived.has(stateOf(render, cause)) &&
      !this.setElsewhere.has(stateOf(render, cause))
    return own.length && own.every(isDerived) ? own : undefined
  }

  /** An effect has added this render. */
  begin(render: LoggedRender): void {
    const last = this.lastCommits.get(instanceOf(render))
    this.earlier.set(render, last?.commit === this.seen - render.position ? last.before : last?.commit)
  }

  /** Whether a render under an added one had happened in the earlier commit too. If not, it would only come sooner. */
  isRepeat(render: LoggedRender, above: LoggedRender): boolean {
    const commit = this.earlier.get(above)
    if (commit === undefined) return false
    const counts = this.unpaired.get(commit) ?? this.count(commit)
    const left = counts.get(instanceOf(render)) ?? 0
    if (!left) return false
    counts.set(instanceOf(render), left - 1)
    this.earlier.set(render, commit)
    return true
  }

  private count(start: number): Map<string, number> {
    const counts = new Map<string, number>()
    const { renders } = this.log
    for (let at = start; renders[at]?.position === at - start; at++) {
      const instance = instanceOf(renders[at]!)
      counts.set(instance, (counts.get(instance) ?? 0) + 1)
    }
    this.unpaired.set(start, counts)
    return counts
  }
}
