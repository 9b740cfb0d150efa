import type { Agent } from '../../agent/types.ts'
import {
  RENDER_VALUES,
  type FindingRow,
  type OriginRow,
  type RedoneRow,
  type RenderRow,
} from '../../../protocol/renders.ts'
import type { Input } from '../causes.ts'
import { instanceOf } from '../../react/instances.ts'
import { keepCause, keepFindings, type KeptCause } from './rows.ts'
import type { SeenRender } from '../seen-render.ts'
import type { ValueCopies } from '../value-copies.ts'

// These are classes for the reason in timeline-entry.ts.

type KeptValue = Pick<Input, 'name' | 'before' | 'after'> & { kind: string }

const NONE: readonly never[] = []

/** A store's values come from its timeline entry, where the rules on its paths apply. */
const hasOwnValues = ({ kind, unlisted }: Input): boolean =>
  kind === 'props' || kind === 'state' || kind === 'context' || !!unlisted

const keepValues = (inputs: readonly Input[], copies: ValueCopies): KeptValue[] =>
  inputs
    .filter(hasOwnValues)
    .slice(0, RENDER_VALUES)
    .map(({ kind, name, before, after }) => ({ kind, name, ...copies.of(before, after) }))

/** What the log keeps of a render. The fields are those of its row. */
export class KeptRender {
  readonly name: string
  readonly key: string | null
  readonly above: number | undefined
  readonly causes: readonly KeptCause[]
  readonly avoidable: boolean
  readonly findings: readonly FindingRow[]
  values: readonly KeptValue[] = NONE
  duration: number | undefined
  readonly instance: number | undefined
  trigger: number | undefined
  element: number | undefined
  parent: number | undefined
  writer: number | undefined
  refuted: readonly FindingRow[] | undefined
  copied: RenderRow['copied']
  impure: boolean | undefined
  reset: boolean | undefined
  origins: readonly OriginRow[] | undefined
  readonly changed: boolean | undefined
  drew: true | undefined
  effects: number[] | undefined
  bareEffects: number[] | undefined
  deferred: boolean | undefined
  redone: readonly RedoneRow[] | undefined
  holders: number[] | undefined

  constructor(
    { name, key, above, causes, verdict, time, fiber, closed, changed, drew, effects }: SeenRender,
    readonly component: number,
    agent: Agent,
  ) {
    this.name = name.label
    // A key is often a value of the store.
    this.key = closed ? null : key
    this.above = above?.position
    this.causes = causes.map((cause) => keepCause(cause, agent))
    this.avoidable = verdict.avoidable
    this.findings = verdict.findings.length ? keepFindings(verdict.findings, agent) : NONE
    this.duration = time
    this.changed = changed
    this.drew = drew || undefined
    this.effects = effects?.changed
    this.bareEffects = effects?.bare
    this.instance = fiber && instanceOf(fiber)
  }

  /** Returns whether it has any. */
  keepValues({ inputs, closed }: SeenRender, copies: ValueCopies): boolean {
    if (!closed && inputs.some(hasOwnValues)) this.values = keepValues(inputs, copies)
    return this.values.length > 0
  }
}

export class KeptCommit {
  renders: readonly KeptRender[] = NONE
  avoidable = 0
  likely = 0
  bytes = 0
  duration: number | undefined
  /** How many alike commits it stands for, itself included. */
  repeats = 1
  /** The ids of its renders' triggers, each with how many of them it set off. */
  triggers: readonly [trigger: number, renders: number][] = NONE
  /** A row of `lists` refers to it. */
  hasList = false
  /** Worked out when the log is full. */
  signature: string | undefined

  constructor(
    readonly id: number,
    readonly time: number,
    readonly total: number,
  ) {}

  list(renders: readonly KeptRender[]): void {
    // A copy has no spare room.
    this.renders = renders.slice()
    const triggers: [number, number][] = []
    for (const { trigger } of renders) {
      if (trigger === undefined) continue
      const counted = triggers.findLast(([id]) => id === trigger)
      if (counted) counted[1]++
      else triggers.push([trigger, 1])
    }
    if (triggers.length) this.triggers = triggers
  }

  /** Its times become the means of all that it stands for, so that their totals hold. */
  standFor(alike: KeptCommit): void {
    const share = alike.repeats / (this.repeats += alike.repeats)
    const mean = (own: number | undefined, other: number | undefined): number | undefined =>
      own === undefined || other === undefined ? own : own + (other - own) * share
    this.duration = mean(this.duration, alike.duration)
    this.renders.forEach(
      (render, at) => (render.duration = mean(render.duration, alike.renders[at]!.duration)),
    )
  }
}
