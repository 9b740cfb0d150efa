import type { SourceElement } from '../../protocol/source.ts'
import { findRow, rowsOf, type Tables } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import type { Components, KnownComponent } from './components.ts'
import { isSamePlace, ownCallOf } from './source.ts'

/** A context that has woken a component. */
export interface KnownContext {
  readonly id: number
  /** Its variable's. */
  readonly name: string | undefined
  readonly provider: KnownComponent | undefined
  /** The provider's JSX, and its raw place. */
  readonly element: SourceElement | undefined
  readonly rawElement: number | undefined
  /** The package that made it. */
  readonly library: string | null
  callOf(reader: KnownComponent): Row<'places'> | undefined
}

function describe(row: Row<'contexts'>, tables: Tables, components: Components): KnownContext {
  const calls = row.calls
    .flatMap((id) => findRow(rowsOf(tables, 'places'), id) ?? [])
    .filter(({ hook }) => hook)
  const provider = row.component === undefined ? undefined : components.byId(row.component)
  const read = calls.find(({ hook }) => hook!.context)?.hook!.context
  const providers = provider?.body?.elements.filter(
    ({ tag, props }) => /^[A-Z]/.test(tag) && props.some(({ name }) => name === 'value'),
  )
  const nameOf = ({ tag }: SourceElement): string =>
    tag
      .replace(/\.Provider$/, '')
      .split('.')
      .at(-1)!
  const marked = providers?.filter(({ tag }) => /Provider$|Context$/.test(tag))
  const element =
    providers?.find((one) => nameOf(one) === read) ??
    [providers, marked].find((some) => some?.length === 1)?.[0]
  const byReader = new Map<KnownComponent, Row<'places'> | undefined>()
  const findCall = (reader: KnownComponent): Row<'places'> | undefined =>
    calls
      .map((call) => ownCallOf(call, reader))
      .findLast(({ hook }) =>
        reader.source ? isSamePlace(hook!.via.owner, reader.source) : hook!.via.component === reader.name,
      )
  return {
    id: row.id,
    name: (element && nameOf(element)) ?? (read && /^[A-Z]\w\w/.test(read) ? read : undefined),
    provider,
    element,
    rawElement: row.element,
    library: provider?.library ?? null,
    callOf: (reader) =>
      (byReader.has(reader) ? byReader : byReader.set(reader, findCall(reader))).get(reader),
  }
}

export function readContexts(tables: Tables, components: Components): Map<number | undefined, KnownContext> {
  return new Map(rowsOf(tables, 'contexts').map((row) => [row.id, describe(row, tables, components)]))
}
