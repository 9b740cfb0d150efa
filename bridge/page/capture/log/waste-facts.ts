import type { Agent } from '../../agent/types.ts'
import { CAUSE_PATHS, RENDER_VALUES, type OriginRow } from '../../../protocol/renders.ts'
import { inDevelopmentBuild, MEMO_WRAPPER, type Fiber } from '../../react/fiber.ts'
import { isDerivable } from '../derived-state.ts'
import type { Input } from '../explanation.ts'
import { ListOrigins } from '../list-origins.ts'
import type { SeenRender } from '../seen-render.ts'
import { asksItself } from '../update-lines.ts'
import type { KeptRender } from './kept-commit.ts'
import type { ValueCopies } from '../value-copies.ts'
import type { Ranking } from './ranking.ts'
import { findRedone } from './redone-facts.ts'
import type { RawPlaces } from './raw-places.ts'
import { keepFindings } from './rows.ts'

/** Elements of one type, in one commit, whose JSX is looked up even if they follow another of the same list. */
const EXACT_ELEMENTS = 10

/** Adds to the listed renders of one commit what a report needs to find the line to change. */
export class WasteFacts {
  private readonly origins = new ListOrigins()
  /** The renders that have all their redone hooks listed. */
  private readonly redone = new Set<SeenRender>()
  private readonly places = new Map<Fiber, number | undefined>()
  private readonly byType = new Map<
    unknown,
    { looked: number; list: Fiber | null; place: number | undefined }
  >()

  constructor(
    private readonly kept: readonly KeptRender[],
    private readonly rawPlaces: RawPlaces,
    private readonly agent: Agent,
    private readonly componentOf: (fiber: Fiber) => number,
    private readonly ranking: Ranking,
    private readonly copies: ValueCopies,
  ) {}

  /** Each element has a stack of its own, which takes a while to read. */
  private placeOf(fiber: Fiber): number | undefined {
    if (!inDevelopmentBuild(fiber) || this.places.has(fiber)) return this.places.get(fiber)
    const { looked = 0, list, place: last } = this.byType.get(fiber.elementType) ?? {}
    const follows = looked >= EXACT_ELEMENTS && fiber.key !== null && list === fiber.return
    const place = follows ? last : this.rawPlaces.ofElement(fiber)
    this.byType.set(fiber.elementType, { looked: looked + 1, list: fiber.return, place })
    this.places.set(fiber, place)
    return place
  }

  /** Lines are kept only while updates are traced. */
  private addElement({ position, fiber, replaced, trigger }: SeenRender): void {
    if (position === undefined || !trigger) return
    const element = replaced ?? (fiber!.return?.tag === MEMO_WRAPPER ? fiber!.return : fiber!)
    this.kept[position]!.element ??= this.placeOf(element)
  }

  private originOf(render: SeenRender, input: Input): OriginRow {
    const { name, kind, maker, receiver, provider, given, holds, hookIndex } = this.origins.originOf(
      render,
      input,
    )
    if (receiver) this.addElement(receiver)
    if (maker && (kind === 'state' || kind === 'store'))
      this.kept[render.position!]!.copied ??= this.copiedProp(maker, input)
    if (maker?.position !== undefined && hookIndex !== undefined) this.addRedone(maker, true)
    const element = provider && render.trigger ? this.placeOf(provider) : undefined
    return {
      name,
      kind,
      given,
      holds,
      hookIndex,
      element,
      maker: maker?.position,
      receiver: receiver?.position,
    }
  }

  private originsOf(render: SeenRender, withProps: boolean): OriginRow[] | undefined {
    let rows: OriginRow[] | undefined
    for (const input of render.inputs) {
      if (input.kind !== 'context' && !(withProps && input.kind === 'props')) continue
      if ((rows ??= []).push(this.originOf(render, input)) === CAUSE_PATHS) break
    }
    return rows
  }

  /** With `all`, also the hooks that ran again for a real change. */
  addRedone(render: SeenRender, all: boolean): void {
    const { fiber, closed, tracked, unjudged, byTools, calls } = render
    if (!fiber?.alternate || !calls || closed || tracked || unjudged || byTools || this.redone.has(render))
      return
    if (all) this.redone.add(render)
    const facts = findRedone(render, all, (input) => this.originOf(render, input))
    if (!facts) return
    const kept = this.kept[render.position!]!
    const copied = facts.values
      .slice(0, RENDER_VALUES)
      .map((value) => ({ ...value, ...this.copies.of(value.before, value.after) }))
    kept.redone = facts.rows
    kept.values = [...kept.values.filter(({ kind }) => kind !== 'dependency'), ...copied]
    const sources = facts.rows.flatMap(({ dependencies }) =>
      dependencies.flatMap(({ fromHook }) => fromHook ?? []),
    )
    this.ranking.nameHooks(render, [...facts.rows.map(({ hookIndex }) => hookIndex), ...sources])
  }

  /** The prop that reached `input` because the effect that woke a render had copied it. */
  private copiedProp({ updates }: SeenRender, input: Input | undefined): KeptRender['copied'] {
    const copier = updates?.find((update) => update?.effect)?.effect!.fiber
    const copied = copier && input && this.origins.copiedProp(input, copier)
    if (!copied) return
    const { name, receiver, maker } = copied
    return { name, component: this.componentOf(maker), element: this.placeOf(receiver) }
  }

  add(render: SeenRender, kept: KeptRender): void {
    const { fiber, causes, updates, verdict, refuted, replaced, parent, around } = render
    const saysSo = causes.at(-1)!.kind === 'props' || causes[0]!.kind === 'parent'
    if (parent !== render.above || !saysSo) kept.parent = parent?.position
    updates?.forEach((update, at) => {
      const cause = causes[at]!
      if (
        cause.kind === 'state' &&
        update?.effect &&
        !render.unjudged &&
        !render.tracked &&
        isDerivable(fiber!, cause.hook, update.effect)
      )
        kept.causes[at]!.derived = update.effect.mounting ? 'mount' : 'update'
    })
    const findings = refuted ?? verdict.findings
    if (!fiber || !(findings.length || replaced)) return
    if (refuted) kept.refuted = keepFindings(refuted, this.agent)
    if (render.impure) kept.impure = true
    if (replaced && !findings.length && !render.retyped) kept.reset = true

    this.addElement(render)
    if (updates) kept.copied = this.copiedProp(render, render.inputs.find(asksItself))
    // What only follows a wasted render goes with it, so its props need not be followed.
    const follows = findings.some(({ unmemoised }) => unmemoised) && !!parent?.verdict.avoidable
    kept.origins = this.originsOf(render, !follows)
    const nearest = replaced ? around : parent
    const writer = replaced ? this.origins.writerOf(replaced, around) : this.origins.writerOfUpdate(render)
    if (writer !== nearest) kept.writer = writer?.position
  }
}
