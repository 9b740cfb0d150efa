import type { FindingRow, OriginRow } from '../../protocol/renders.ts'
import type { Credits, Cure } from '../report/cures.ts'
import type { Outcomes } from '../report/outcomes.ts'
import type { LoggedRender, RenderLog } from '../report/renders.ts'
import type { Steps } from '../report/steps.ts'
import type { UnstableValues } from '../report/unstable-values.ts'
import type { WakeGroup } from '../report/wakes.ts'

/** Renders that a cure has to spare, where they are how React is meant to work, to be worth a change. */
export const COSTLY_RENDERS = 20

/** What a rule that starts at the update can look at. It gives its cures to `credits`. */
export interface Evidence {
  readonly log: RenderLog
  readonly outcomes: Outcomes
  readonly groups: readonly WakeGroup[]
  readonly credits: Credits
}

/** What one cure would spare. */
export interface Sum {
  readonly cure: Cure
  /** The renders that it is the own cure of, as against those under them. */
  readonly heads: readonly LoggedRender[]
  readonly renders: number
  readonly commits: number
  /** The renders of its heaviest commit, in which a library's inner components count for little. */
  readonly peak: number
}

/** Clauses on one render. `ifCompiled` takes the place of a remedy that React Compiler has applied already. */
export interface Explanation {
  readonly problem: string
  readonly remedy: string
  readonly ifCompiled?: string
}

/** One fault: how it is found, where its line is, and what is said of it. A rule has the methods that it needs. */
export interface Rule {
  readonly id: string
  readonly title: string
  /** From the update down. It runs after the three methods below, and may take renders over from them. */
  find?(evidence: Evidence): Steps<void>
  /** For a component's own update that changed none of its values. */
  cureUpdate?(render: LoggedRender, symptom: FindingRow, log: RenderLog): Cure | undefined
  /** For new but equal props or context values. */
  cureValues?(values: UnstableValues, log: RenderLog): Cure | undefined
  /** For a component that follows its parent. `unstable` are the props that would defeat a memo. */
  cureFollower?(render: LoggedRender, unstable: readonly OriginRow[], log: RenderLog): Cure | undefined
  isWorthAChange?(sum: Sum): boolean
  /** Words the page's symptom of the same id. */
  explain?(symptom: FindingRow, component: string): Explanation
}
