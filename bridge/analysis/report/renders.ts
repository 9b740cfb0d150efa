import type { CauseRow, FindingRow, RenderRow } from '../../protocol/renders.ts'
import type { Place } from '../../protocol/source.ts'
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import { readComponents, type Components, type KnownComponent } from './components.ts'
import { readContexts, type KnownContext } from './contexts.ts'
import { findMovedPlaces } from './moved-places.ts'
import { callAt } from './source.ts'
import { eachInSteps, finish, type Steps } from './steps.ts'

/** `via` is the component's own call through which it was woken. */
export type NamedCause = CauseRow & { via?: { hook: string; at: Place } }

/** A render of the log, joined with what the other tables know of it. */
export interface LoggedRender {
  readonly commit: Row<'commits'>
  readonly position: number
  /** With real names for its component, its state, and the components that its causes and findings name. */
  readonly row: Omit<RenderRow, 'causes'> & { causes: NamedCause[] }
  readonly component: KnownComponent
  /** The render that dragged it along, through its props or a context. */
  readonly above: LoggedRender | undefined
  /** The render that gave it new props. */
  readonly parent: LoggedRender | undefined
  /** How many renders it stands for, where alike commits share a row. */
  readonly weight: number
  /** Those of its commit, by position. */
  readonly neighbours: readonly LoggedRender[]
}

export interface RenderLog {
  readonly tables: Tables
  readonly components: Components
  readonly contexts: ReadonlyMap<number | undefined, KnownContext>
  /** Commit by commit, parents first. */
  readonly renders: readonly LoggedRender[]
  placeOf(rawPlace: number | undefined): Row<'places'> | undefined
}

type Names = Pick<RenderLog, 'components' | 'contexts' | 'placeOf'>

/** The symptoms whose `names` are components' labels, or contexts that go by them. */
const NAMES_A_COMPONENT = new Set(['parent', 'context', 'remount'])

export const isMount = ({ row }: LoggedRender): boolean => row.causes[0]?.kind === 'mount'

/** Whether a cause is an update that somebody asked for, as against what came down the tree. */
export const isUpdate = ({ kind }: CauseRow): boolean =>
  kind === 'state' || kind === 'store' || kind === 'external' || kind === 'self'

/** The type of the DOM event that led to a render, or `load` or `async`. */
export const eventOf = ({ row }: LoggedRender, { tables }: RenderLog): string | undefined =>
  findRow(rowsOf(tables, 'triggers'), row.trigger)?.event

export const countOf = (renders: readonly LoggedRender[]): number =>
  renders.reduce((sum, { weight }) => sum + weight, 0)

/** Positions come from a page or a file, so only this render and earlier ones of its commit count. */
export const neighbourOf = (render: LoggedRender, position: number | undefined): LoggedRender | undefined =>
  position !== undefined && position <= render.position ? render.neighbours[position] : undefined

/** The list itself if no item changes. Most rows of a long log need no new name, and are then not copied. */
function changeSome<Item>(items: Item[], change: (item: Item) => Item): Item[] {
  const changed = items.map(change)
  return changed.every((item, at) => item === items[at]) ? items : changed
}

/** Several minified components can have one label, and then the tree says which is meant. */
function rename(label: string, { components }: Names, above: LoggedRender | undefined): string {
  if (above?.component.label === label) return above.component.name
  if (above && label === `Context in ${above.component.label}`) return `Context in ${above.component.name}`
  return components.rename(label)
}

/** The call of the hook through which a cause reached a component. */
export const hookCallOf = (
  cause: CauseRow,
  component: KnownComponent,
  known: Names,
): Row<'places'> | undefined =>
  cause.kind === 'context'
    ? known.contexts.get(cause.context)?.callOf(component)
    : component.hooks.get(cause.hookIndexes?.[0] ?? -1)

/** What the function that calls `useState` names it, be that a custom hook. */
function stateNameAt(call: Row<'places'> | undefined, component: KnownComponent): string | undefined {
  if (/^use(State|Reducer)$/.test(call?.hook?.name ?? ''))
    return callAt(call!.body ?? component.body, call!.place)?.results[0]
}

function realName(cause: CauseRow, component: KnownComponent, known: Names, above?: LoggedRender) {
  const [label] = cause.names
  if (cause.kind === 'state' && label === undefined) {
    const own = component.stateNames[cause.hook ?? 0] ?? known.placeOf(cause.at)?.name
    return own ?? stateNameAt(hookCallOf(cause, component, known), component)
  }
  if (label === undefined || (cause.kind !== 'parent' && cause.kind !== 'context')) return label
  const hasOwnName = cause.kind === 'parent' || !/^Context( in |$)/.test(label)
  return (hasOwnName ? undefined : known.contexts.get(cause.context)?.name) ?? rename(label, known, above)
}

/** A cause with the real name of its state, its parent or its context, and with its hook call. */
export function nameCause(
  cause: CauseRow,
  component: KnownComponent,
  known: Names,
  above?: LoggedRender,
): NamedCause {
  const name = realName(cause, component, known, above)
  const named = name === undefined || name === cause.names[0] ? cause : { ...cause, names: [name] }
  const via = hookCallOf(cause, component, known)?.hook!.via
  return via?.hook ? { ...named, via: { hook: via.hook, at: via.at } } : named
}

/** A symptom with the real names of the components in it. */
export function nameFault(finding: FindingRow, known: Names, above?: LoggedRender): FindingRow {
  if (!NAMES_A_COMPONENT.has(finding.fault)) return finding
  const names = changeSome(finding.names, (label) => rename(label, known, above))
  return names === finding.names ? finding : { ...finding, names }
}

function nameContexts(finding: FindingRow, { causes }: RenderRow, named: readonly CauseRow[]): FindingRow {
  const nameOf = (label: string): string =>
    named[causes.findIndex(({ kind, names }) => kind === 'context' && names[0] === label)]?.names[0] ?? label
  const names = changeSome(finding.names, nameOf)
  return names === finding.names ? finding : { ...finding, names }
}

/** The old and new value of a state or a context go by the name that its cause has been given. */
function nameValues({ causes, values }: RenderRow, named: readonly CauseRow[]): RenderRow['values'] {
  if (causes === named || !values.length) return values
  return changeSome(values, (value) => {
    const at = causes.findIndex(
      ({ kind, names, hook = 0 }) => kind === value.kind && (names[0] ?? `state ${hook + 1}`) === value.name,
    )
    const name = named[at]?.names[0]
    return name === undefined || name === causes[at]!.names[0] ? value : { ...value, name }
  })
}

/** A recording of the first release knows only `above`. */
const followsAbove = ({ causes, findings }: RenderRow): boolean =>
  causes.some(({ kind }) => kind === 'props' || kind === 'parent') || findings.some((one) => one.unmemoised)

function readRender(
  sent: RenderRow,
  commit: Row<'commits'>,
  neighbours: LoggedRender[],
  log: Names,
): LoggedRender {
  const component = log.components.byId(sent.component, sent.name)
  const { name } = component
  const above = neighbours[sent.above ?? -1]
  const parent = sent.parent !== undefined ? neighbours[sent.parent] : followsAbove(sent) ? above : undefined
  const causes = changeSome(sent.causes, (cause) => nameCause(cause, component, log, above))
  const findings = changeSome(sent.findings, (finding) =>
    finding.fault === 'context' ? nameContexts(finding, sent, causes) : nameFault(finding, log, above),
  )
  const isSame = name === sent.name && causes === sent.causes && findings === sent.findings
  const row = isSame ? sent : { ...sent, name, causes, findings, values: nameValues(sent, causes) }
  const weight = commit.repeats || 1
  return { commit, position: neighbours.length, component, above, parent, row, weight, neighbours }
}

export function* readRendersInSteps(tables: Tables): Steps<RenderLog> {
  const places = rowsOf(tables, 'places')
  const renders: LoggedRender[] = []
  const components = readComponents(tables)
  const contexts = readContexts(tables, components)
  const moved = findMovedPlaces(tables)
  const placeOf = (id: number | undefined) => moved.get(id ?? -1) ?? findRow(places, id)
  const log: RenderLog = { tables, renders, components, contexts, placeOf }
  for (const commit of rowsOf(tables, 'commits')) {
    const neighbours: LoggedRender[] = []
    yield* eachInSteps(commit.renders, (sent) => {
      const render = readRender(sent, commit, neighbours, log)
      neighbours.push(render)
      renders.push(render)
    })
    yield
  }
  return log
}

/** Reads a recording's commits, with real names in place of minified ones. */
export const readRenders = (tables: Tables): RenderLog => finish(readRendersInSteps(tables))
