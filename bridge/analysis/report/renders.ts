import { NAMES_A_COMPONENT } from '../../protocol/render-advice.ts'
import type { CauseRow, FindingRow, RenderRow } from '../../protocol/renders.ts'
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import { readComponents, type Components, type KnownComponent } from './components.ts'
import { eachInSteps, finish, type Steps } from './steps.ts'

/** A render of the log, joined with what the other tables know of it. */
export interface LoggedRender {
  readonly commit: Row<'commits'>
  readonly position: number
  /** With real names for its component, its state, and the components that its causes and findings name. */
  readonly row: RenderRow
  readonly component: KnownComponent
  /** The render that dragged it along. */
  readonly above: LoggedRender | undefined
}

export interface RenderLog {
  readonly tables: Tables
  readonly components: Components
  /** Commit by commit, parents first. */
  readonly renders: readonly LoggedRender[]
  placeOf(rawPlace: number | undefined): Row<'places'> | undefined
}

type Names = Pick<RenderLog, 'components' | 'placeOf'>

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

/** A cause with the real name of its state, its parent or its context. */
export function nameCause(
  cause: CauseRow,
  component: KnownComponent,
  known: Names,
  above?: LoggedRender,
): CauseRow {
  const [label] = cause.names
  if (cause.kind === 'state' && label === undefined) {
    const name = component.stateNames[cause.hook ?? 0] ?? known.placeOf(cause.at)?.name
    return name ? { ...cause, names: [name] } : cause
  }
  if (label === undefined || (cause.kind !== 'parent' && cause.kind !== 'context')) return cause
  const name = rename(label, known, above)
  return name === label ? cause : { ...cause, names: [name] }
}

/** A fault with the real names of the components in it. */
export function nameFault(finding: FindingRow, known: Names, above?: LoggedRender): FindingRow {
  if (!NAMES_A_COMPONENT.has(finding.fault)) return finding
  const names = changeSome(finding.names, (label) => rename(label, known, above))
  return names === finding.names ? finding : { ...finding, names }
}

/** The old and new value of a state or a context go by the name that its cause has been given. */
function nameValues({ causes, values }: RenderRow, named: readonly CauseRow[]): RenderRow['values'] {
  if (causes === named || !values.length) return values
  return changeSome(values, (value) => {
    const at = causes.findIndex(
      ({ kind, names, hook = 0 }) => kind === value.kind && (names[0] ?? `state ${hook + 1}`) === value.name,
    )
    return named[at] === causes[at] ? value : { ...value, name: named[at]!.names[0]! }
  })
}

export function* readRendersInSteps(tables: Tables): Steps<RenderLog> {
  const places = rowsOf(tables, 'places')
  const renders: LoggedRender[] = []
  const log: RenderLog = {
    tables,
    renders,
    components: readComponents(tables),
    placeOf: (id) => findRow(places, id),
  }
  for (const commit of rowsOf(tables, 'commits')) {
    const first = renders.length
    yield* eachInSteps(commit.renders, (sent) => {
      const component = log.components.byId(sent.component, sent.name)
      const { name } = component
      // Rows come from a page or a file, so only an earlier render counts as the one above.
      const above = sent.above === undefined ? undefined : renders[first + sent.above]
      const causes = changeSome(sent.causes, (cause) => nameCause(cause, component, log, above))
      const findings = changeSome(sent.findings, (finding) => nameFault(finding, log, above))
      const isSame = name === sent.name && causes === sent.causes && findings === sent.findings
      const row = isSame ? sent : { ...sent, name, causes, findings, values: nameValues(sent, causes) }
      renders.push({ commit, position: renders.length - first, component, above, row })
    })
    yield
  }
  return log
}

/** Reads a recording's commits, with real names in place of minified ones. */
export const readRenders = (tables: Tables): RenderLog => finish(readRendersInSteps(tables))
