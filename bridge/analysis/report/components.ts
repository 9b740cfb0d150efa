import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import type { Place } from './types.ts'

/** A component, with all that its source map adds. */
export interface KnownComponent {
  /** That of its row in `components`. */
  readonly id: number
  readonly name: string
  /** What the page calls it, which may be minified. */
  readonly label: string
  readonly source: Place | null
  readonly library: string | null
  /** Of its state hooks, in order. */
  readonly stateNames: readonly (string | null)[]
}

export interface Components {
  /** `label` is for a component that the ranking has dropped. */
  byId(id: number, label: string): KnownComponent
  /** The real name behind a label, if only one component has that label. */
  rename(label: string): string
}

/** A `displayName` says more than the function's name, whether or not that is minified. */
const isDisplayName = (label: string, own = ''): boolean =>
  label !== own && label !== 'Anonymous' && !label.startsWith(own ? `${own} <` : '<')

function describe(tables: Tables, { id, name: label, source }: Row<'components'>): KnownComponent {
  const resolved = findRow(rowsOf(tables, 'places'), source)
  const raw = findRow(rowsOf(tables, 'rawPlaces'), source)
  return {
    id,
    label,
    name: resolved?.name && !isDisplayName(label, raw?.name) ? resolved.name : label,
    source: resolved?.place ?? null,
    library: resolved?.library ?? null,
    stateNames: resolved?.stateNames ?? [],
  }
}

/** Joins the ranking's components with their places. */
export function readComponents(tables: Tables): Components {
  const known = new Map<number, KnownComponent>()
  const names = new Map<string, string>()
  for (const row of rowsOf(tables, 'components')) {
    const component = describe(tables, row)
    const { label, name } = component
    known.set(row.id, component)
    names.set(label, (names.get(label) ?? name) === name ? name : label)
  }
  return {
    byId(id, label) {
      if (!known.has(id))
        known.set(id, { id, label, name: label, source: null, library: null, stateNames: [] })
      return known.get(id)!
    },
    rename: (label) =>
      names.get(label) ?? label.replace(/(?<=^Context in ).*/, (owner) => names.get(owner) ?? owner),
  }
}
