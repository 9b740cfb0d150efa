import type { Body, Place, Wrapper } from '../../protocol/source.ts'
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import { ownCallOf } from './source.ts'

/** A component, with all that its source map adds. */
export interface KnownComponent {
  /** That of its row in `components`. After a hot update, all versions of a component are the newest. */
  readonly id: number
  readonly name: string
  /** What the page calls it, which may be minified. */
  readonly label: string
  readonly source: Place | null
  readonly library: string | null
  /** By React Compiler. */
  readonly compiled?: boolean
  /** Of its state hooks, in order. */
  readonly stateNames: readonly (string | null)[]
  readonly body?: Body
  readonly wrappers?: readonly Wrapper[]
  /** The calls of its hooks, by their positions. */
  readonly hooks: ReadonlyMap<number, Row<'places'>>
  /** Another component has the same name. */
  hasNamesake?: boolean
}

export interface Components {
  readonly all: readonly KnownComponent[]
  /** `label` is for a component that the ranking has dropped. */
  byId(id: number, label?: string): KnownComponent
  /** The real name behind a label, if only one component has that label. */
  rename(label: string): string
}

/** A `displayName` says more than the function's name, whether or not that is minified. */
const isDisplayName = (label: string, own = ''): boolean =>
  label !== own && label !== 'Anonymous' && !label.startsWith(own ? `${own} <` : '<')

/** A component's name in its source, where a map gives one and it says more than the page's label. */
export const realName = (label: string, raw?: Row<'rawPlaces'>, resolved?: Row<'places'>): string =>
  resolved?.name && !isDisplayName(label, raw?.name) ? resolved.name : label

function describe(tables: Tables, row: Row<'components'>): KnownComponent {
  const { id, name: label, source, compiled, hooks = [] } = row
  const places = rowsOf(tables, 'places')
  const resolved = findRow(places, source)
  const raw = findRow(rowsOf(tables, 'rawPlaces'), source)
  const written = {
    source: resolved?.place ?? null,
    library: resolved?.library ?? null,
    body: resolved?.body,
  }
  const calls = hooks.flatMap(({ index, at }) => {
    const call = findRow(places, at)
    return call?.hook ? [[index, ownCallOf(call, written)] as const] : []
  })
  return {
    id,
    label,
    compiled,
    name: realName(label, raw, resolved),
    ...written,
    stateNames: resolved?.stateNames ?? [],
    wrappers: resolved?.wrappers,
    hooks: new Map(calls),
  }
}

/** Whether a hot update, or another load of the page, has put `newer` in the place of its namesake. */
function replaces(newer: KnownComponent, older: KnownComponent, tables: Tables): boolean {
  if (!newer.source || newer.library || older.library) return false
  // A server that has a newer module no longer has the older one's map.
  if (!older.source) return /^[A-Z]\w{3}/.test(older.label) && older.label === newer.label
  const scriptOf = ({ id }: KnownComponent): string | undefined =>
    findRow(rowsOf(tables, 'places'), findRow(rowsOf(tables, 'components'), id)?.source)?.script?.file
  const isSamePlace = newer.source.line === older.source.line && newer.source.column === older.source.column
  return newer.source.file === older.source.file && (isSamePlace || scriptOf(newer) !== scriptOf(older))
}

/** Joins the ranking's components with their places. */
export function readComponents(tables: Tables): Components {
  const known = new Map<number, KnownComponent>()
  const names = new Map<string, string>()
  const byName = new Map<string, KnownComponent[]>()
  for (const row of [...rowsOf(tables, 'components')].reverse()) {
    const component = describe(tables, row)
    const { label, name } = component
    const namesakes = byName.get(name) ?? byName.set(name, []).get(name)!
    const newer = namesakes.find((other) => replaces(other, component, tables))
    known.set(row.id, newer ?? component)
    if (!newer && namesakes.push(component) > 1) for (const one of namesakes) one.hasNamesake = true
    names.set(label, (names.get(label) ?? name) === name ? name : label)
  }
  return {
    all: [...byName.values()].flat(),
    byId(id, label = 'a component') {
      if (!known.has(id))
        known.set(id, {
          id,
          label,
          name: label,
          source: null,
          library: null,
          stateNames: [],
          hooks: new Map(),
        })
      return known.get(id)!
    },
    rename: (label) =>
      names.get(label) ?? label.replace(/(?<=^Context in ).*/, (owner) => names.get(owner) ?? owner),
  }
}
