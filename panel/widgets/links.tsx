import { Fragment, type ReactNode } from 'react'
import type { Row, TableName } from '../../bridge/protocol/topics.ts'
import { useCan, useOmitted, useRow, useSource } from '../model/hooks.ts'
import type { Focus, ViewId } from '../model/model.ts'
import { useNavigate } from '../model/navigation.ts'
import { storesOf } from '../model/store-names.ts'
import { findRow } from '../../bridge/protocol/tables.ts'
import { Button, Link } from './controls.tsx'
import { formatCount } from './format.ts'
import { Notice } from './layout.tsx'

export function ViewLink(props: {
  view: ViewId
  focus: Focus
  title?: string
  mono?: boolean
  children: ReactNode
}): ReactNode {
  const navigate = useNavigate()
  return (
    <Link title={props.title} mono={props.mono} onClick={() => navigate(props.view, props.focus)}>
      {props.children}
    </Link>
  )
}

/** A store's name, numbered where several share it. */
export function storeName(stores: readonly Row<'stores'>[], id: number | undefined): string | undefined {
  const store = findRow(stores, id)
  if (!store) return undefined
  const namesakes = stores.filter((other) => other.name === store.name)
  return namesakes.length > 1 ? `${store.name} #${namesakes.indexOf(store) + 1}` : store.name
}

export const useStoreName = (id: number | undefined): string | undefined =>
  useSource((source) => storeName(storesOf(source?.tables), id))

/** What an entry happened in. A context's name may be minified in the entry itself. */
export const useSourceName = (entry: Row<'timeline'> | undefined): string | undefined =>
  useSource((source) => {
    const store = findRow(storesOf(source?.tables), entry?.store)
    return store?.library === 'context' ? store.name : entry?.source
  })

/** To a store. `name` shows as plain text once the store has gone. */
export function StoreLink({ store, name }: { store: number | undefined; name?: string }): ReactNode {
  const liveName = useStoreName(store)
  if (liveName === undefined) return <span>{name ?? 'a disposed store'}</span>
  return (
    <ViewLink view="stores" focus={{ selected: store }} title="Show in Stores">
      {liveName}
    </ViewLink>
  )
}

/** To a path in Stores, with who wrote it and who reads it. */
export function PathLink({
  store,
  path,
  children,
}: {
  store: number | undefined
  path: string
  children?: ReactNode
}): ReactNode {
  const alive = useStoreName(store) !== undefined
  const text = children ?? (path || '(whole state)')
  if (!alive) return <span className="mono">{text}</span>
  return (
    <ViewLink
      mono
      view="stores"
      focus={{ selected: store, path }}
      title={`Show who writes and reads ${path || 'the state'}`}
    >
      {text}
    </ViewLink>
  )
}

export function PathLinks({
  store,
  paths,
}: {
  store: number | undefined
  paths: readonly string[]
}): ReactNode {
  return paths.map((path, index) => (
    <Fragment key={index}>
      {index > 0 && ', '}
      <PathLink store={store} path={path} />
    </Fragment>
  ))
}

/** To an entry of the Timeline. The text is `store.action` unless given, and is plain once the log has dropped the entry. */
export function EntryLink({
  entry,
  children,
}: {
  entry: number | undefined
  children?: ReactNode
}): ReactNode {
  const row = useRow('timeline', entry)
  const source = useSourceName(row)
  if (!row) return <span>{children ?? 'an action that is no longer in the log'}</span>
  return (
    <ViewLink view="timeline" focus={{ selected: entry }} title="Show in Timeline">
      {children ?? `${source}.${row.action}`}
    </ViewLink>
  )
}

/** In a toolbar: what a link has narrowed the view to. */
export function Chip({ onRemove, children }: { onRemove: () => void; children: ReactNode }): ReactNode {
  return (
    <span className="chip" data-tone="accent">
      <span className="clip">{children}</span>
      <Button icon="close" label="Show all" onClick={onRemove} />
    </span>
  )
}

/** Says how many rows of a table are left out, if any. */
export function LeftOut({ table, one, many }: { table: TableName; one: string; many?: string }): ReactNode {
  const [omitted, canRaise] = [useOmitted(table), useCan('limit')]
  return (
    omitted > 0 && (
      <Notice>
        {formatCount(omitted, one, many)} left out
        {table === 'timeline' && canRaise && '. Settings can raise the limit.'}
      </Notice>
    )
  )
}
