import { NAMES_A_COMPONENT } from '../protocol/render-advice.ts'
import type { CauseRow, RenderRow } from '../protocol/renders.ts'
import { findRow, rowsOf, type Tables } from '../protocol/tables.ts'
import type { Row } from '../protocol/topics.ts'
import { readComponents, type Components, type KnownComponent } from './components.ts'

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

/** Reads a recording's commits, with real names in place of minified ones. */
export function readRenders(tables: Tables): RenderLog {
  const components = readComponents(tables)
  const places = rowsOf(tables, 'places')
  const placeOf: RenderLog['placeOf'] = (id) => findRow(places, id)

  function nameCause(cause: CauseRow, component: KnownComponent, above: LoggedRender | undefined): CauseRow {
    const [label] = cause.names
    if (cause.kind === 'state' && label === undefined) {
      const name = component.stateNames[cause.hook ?? 0] ?? placeOf(cause.at)?.name
      return name ? { ...cause, names: [name] } : cause
    }
    if (label === undefined || (cause.kind !== 'parent' && cause.kind !== 'context')) return cause
    return { ...cause, names: [rename(label, above)] }
  }

  /** Several minified components can have one label, and then the tree says which is meant. */
  function rename(label: string, above: LoggedRender | undefined): string {
    if (above?.component.label === label) return above.component.name
    if (above && label === `Context in ${above.component.label}`) return `Context in ${above.component.name}`
    return components.rename(label)
  }

  const renders: LoggedRender[] = []
  for (const commit of rowsOf(tables, 'commits')) {
    const first = renders.length
    commit.renders.forEach((row, position) => {
      const component = components.byId(row.component, row.name)
      // Rows come from a page or a file, so only an earlier render counts as the one above.
      const above = row.above === undefined ? undefined : renders[first + row.above]
      const causes = row.causes.map((cause) => nameCause(cause, component, above))
      const findings = row.findings.map((finding) =>
        NAMES_A_COMPONENT.has(finding.fault)
          ? { ...finding, names: finding.names.map((label) => rename(label, above)) }
          : finding,
      )
      renders.push({
        commit,
        position,
        component,
        above,
        row: { ...row, name: component.name, causes, findings },
      })
    })
  }
  return { tables, components, renders, placeOf }
}
