// From the faults of one render to the changes that would mend them.
import type { CauseRow, FindingRow, OriginRow } from '../../protocol/renders.ts'
import { findRow, rowsOf } from '../../protocol/tables.ts'
import type { KnownComponent } from './components.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import type { Place } from './types.ts'
import { DERIVED_STATE, EQUAL_COPY, type Cure } from './findings-cure.ts'

type Line = Pick<Cure, 'at' | 'library' | 'holder'>
/** The renders of the commit in hand, by their positions. */
export type Neighbours = (position: number | undefined) => LoggedRender | undefined

const PROP_FAULTS = new Set(['equal-prop', 'equal-children', 'new-function'])
export const isOfProps = ({ fault }: FindingRow): boolean => PROP_FAULTS.has(fault)

const spell = (at: Place | null): string => (at ? `${at.file}:${at.line}:${at.column}` : '')
const isCopy = ({ kind }: OriginRow): boolean => kind === 'state' || kind === 'store'

/** The render that gave this one new props. A recording of the first release knows only `above`. */
export function parentOf(render: LoggedRender, neighbour: Neighbours): LoggedRender | undefined {
  const { parent, causes, findings } = render.row
  if (parent !== undefined) return neighbour(parent)
  const follows =
    causes.some(({ kind }) => kind === 'props' || kind === 'parent') || findings.some((one) => one.unmemoised)
  return follows ? render.above : undefined
}

/** Makes each cure once. A method gives `undefined` where no change to the code would help. */
export class CureBook {
  private readonly cures = new Map<string, Cure>()

  constructor(
    private readonly log: RenderLog,
    private readonly neighbour: Neighbours,
  ) {}

  private once(parts: unknown[], describe: () => Omit<Cure, 'key'>): Cure {
    const key = JSON.stringify(parts)
    let cure = this.cures.get(key)
    if (!cure) this.cures.set(key, (cure = { key, ...describe() }))
    return cure
  }

  private isCompiled(id: number | undefined): boolean {
    return !!findRow(rowsOf(this.log.tables, 'components'), id)?.compiled
  }

  /** A line of JSX in a component. A library's JSX has the app's frames further down its stack, which do not count. */
  private lineIn(component: KnownComponent | undefined, element?: number): Line {
    const jsx = this.log.placeOf(element)
    const library = component?.library ?? null
    const at = (jsx?.library ?? null) === library ? jsx?.place : undefined
    return { at: at ?? component?.source ?? null, library, holder: component?.name ?? 'the root' }
  }

  /** The call that asked for an update. One with no frame of the app is a library's, wherever its state lives. */
  private lineOfCall({ component }: LoggedRender, cause: CauseRow | undefined): Line {
    const call = this.log.placeOf(cause?.at)
    const line = this.lineIn(component)
    if (component.library && cause?.kind !== 'store') return line
    if (call?.place) return { ...line, at: call.place, library: call.library }
    return { ...line, library: call?.library ?? line.library }
  }

  private ofCopiedProp(render: LoggedRender): Cure {
    const { name, component: maker, element } = render.row.copied!
    const line = this.lineIn(this.log.components.byId(maker, 'a component'), element)
    return this.once(['copied', maker, name, spell(line.at)], () => ({
      ...line,
      fault: 'equal-prop',
      first: render,
      names: [name],
      how: 'copied',
      compiled: this.isCompiled(maker),
      unsure: true,
    }))
  }

  /** For a fault in what a component itself subscribes to or sets. */
  ofUpdate(render: LoggedRender, finding: FindingRow): Cure | undefined {
    const { fault, names } = finding
    const { component, row } = render
    if (row.copied && /^(equal-write|equal-state|fresh-selection)$/.test(fault))
      return this.ofCopiedProp(render)
    const cause = row.causes.find(({ kind, store, action }) =>
      fault === 'equal-write' ? store === names[0] && action === names[1] : /^(state|store|self)$/.test(kind),
    )
    // React 19 runs a consumer for an outer provider that a nearer one hides, and then there is no write to skip.
    if (fault === 'idle-update' && !cause) return
    const writes = /^(equal-write|equal-state|idle-update)$/.test(fault)
    let line = writes ? this.lineOfCall(render, cause) : this.lineIn(component)
    // A write is one finding for all its readers, and none of them holds it.
    if (fault === 'equal-write' && line.at === component.source) line = { ...line, at: null }
    const subject = fault === 'equal-write' ? names.slice(0, 2) : [component.id, names[0], cause?.hook]
    return this.once([fault, subject, writes && spell(line.at)], () => ({
      ...line,
      fault,
      finding,
      first: render,
      names: cause?.kind === 'state' ? cause.names : [],
    }))
  }

  ofEffect(render: LoggedRender, causes: readonly CauseRow[]): Cure {
    return this.once([DERIVED_STATE, render.component.id, causes[0]!.hook], () => ({
      ...this.lineOfCall(render, causes[0]),
      fault: DERIVED_STATE,
      first: render,
      names: causes.flatMap(({ names }) => names),
      unsure: true,
    }))
  }

  /** Where each name of a finding came from. With no word of that, the nearest render above is taken to have made it. */
  originsOf(render: LoggedRender, finding: FindingRow): OriginRow[] {
    const { origins } = render.row
    const ofContext = finding.fault === 'context'
    const contexts = render.row.causes.filter(({ kind }) => kind === 'context').length
    return finding.names.map((name, at) => {
      // The report has renamed the contexts, which come first.
      const found = ofContext ? origins?.[at] : origins?.slice(contexts).find((one) => one.name === name)
      const receiver = ofContext ? undefined : render.position
      return (
        found ?? {
          name,
          given: name,
          kind: 'made',
          maker: render.row.parent ?? render.above?.position,
          receiver,
        }
      )
    })
  }

  /** For new but equal values that one render made, and gave to one element. */
  ofValues(render: LoggedRender, finding: FindingRow, origins: readonly OriginRow[]): Cure | undefined {
    const [origin] = origins as [OriginRow]
    if (origins.some(({ kind }) => kind === 'changed')) return
    const maker = origin.maker === render.position ? undefined : this.neighbour(origin.maker)
    const receiver = this.neighbour(origin.receiver)
    const names = origins.map(({ name }) => name)
    if (maker && isCopy(origin)) {
      if (render.row.copied) return this.ofCopiedProp(render)
      const cause = maker.row.causes.find(({ kind }) => (kind === 'state') === (origin.kind === 'state'))
      // A query that resolves, or a selector that follows a prop, has no line to change.
      if (!cause || !/^(state|store)$/.test(cause.kind) || cause.derived) return
      const line = this.lineOfCall(maker, cause)
      return this.once([EQUAL_COPY, maker.component.id, spell(line.at)], () => ({
        ...line,
        fault: EQUAL_COPY,
        first: render,
        names,
        how: origin.kind,
        unsure: true,
      }))
    }
    const compiled = this.isCompiled(maker?.component.id)
    // The compiler makes a value again only when what it is made of has changed, or inside a list's callback.
    if (compiled && (receiver?.row.key ?? null) === null) return
    const line = this.lineIn(maker?.component, receiver ? receiver.row.element : origin.element)
    const given = [...new Set(origins.map((one) => this.log.components.rename(one.given)))]
    const holds = [...new Set(origins.flatMap((one) => one.holds ?? []))].map(this.log.components.rename)
    const toContext = origin.receiver === undefined && origin.kind !== 'inside'
    const fault = toContext ? 'context' : finding.fault === 'context' ? 'equal-prop' : finding.fault
    const subject = origin.kind === 'inside' ? [given, names] : given
    return this.once(['value', maker?.component.id, receiver?.component.id, subject, spell(line.at)], () => ({
      ...line,
      fault,
      finding,
      first: render,
      names: origin.kind === 'inside' ? names : given,
      given,
      holds,
      how: origin.kind,
      compiled,
      unsure: compiled || !maker || origin.kind === 'dependency' || holds.length > 0,
    }))
  }

  /** For a component that follows its parent. `unstable` are the props that would defeat a memo. */
  ofFollower(render: LoggedRender, unstable: readonly OriginRow[]): Cure | undefined {
    const { component, row } = render
    if (unstable.some((origin) => origin.kind === 'changed' || isCopy(origin))) return
    if (component.label.endsWith('.Consumer')) return
    const writer = this.neighbour(row.writer) ?? parentOf(render, this.neighbour)
    // The app can wrap its own component even if a library draws it, but cannot steady the props that it is given.
    const isOwn = !component.library && writer?.component.library && !unstable.length
    const compiled = this.isCompiled(component.id) || (!isOwn && this.isCompiled(writer?.component.id))
    const line = isOwn
      ? { ...this.lineIn(component), holder: writer.component.name }
      : this.lineIn(writer?.component ?? component, row.element)
    // By component and not by line, so that a development and a production build agree.
    return this.once(['parent', writer?.component.id, component.id], () => ({
      ...line,
      fault: 'parent',
      first: render,
      finding: (row.refuted ?? row.findings)[0],
      names: unstable.map(({ name }) => name),
      compiled,
      unsure: compiled || unstable.some(({ kind, holds }) => kind === 'dependency' || holds),
    }))
  }

  /** For a mount that took the place of the same thing. With no finding, it is a `reset`. */
  ofRemount(render: LoggedRender, finding: FindingRow | undefined): Cure {
    const { row, above } = render
    const fault = finding?.fault ?? 'changing-key'
    let holder = this.neighbour(row.writer) ?? above
    let definer = fault === 'remount' ? holder : undefined
    while (definer && definer.component.name !== finding!.names[0]) definer = definer.above
    const element = definer && definer !== holder ? undefined : row.element
    holder = definer ?? holder
    const line = this.lineIn(holder?.component, element)
    const subject = fault === 'remount' ? render.component.id : spell(line.at)
    return this.once([fault, holder?.component.id, subject], () => ({
      ...line,
      fault,
      finding,
      first: render,
      names: [],
      unsure: true,
    }))
  }
}
