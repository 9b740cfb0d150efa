import { Fragment, type ReactNode } from 'react'
import type { ReadRow } from '../../bridge/protocol/core.ts'
import type { Row } from '../../bridge/protocol/topics.ts'
import { useStores } from '../model/store-names.ts'
import { findRow } from '../../bridge/protocol/tables.ts'
import { PathLink, storeName } from './links.tsx'

/** `cart.items[0].qty`; for a computed value, its name. */
export function readText(stores: readonly Row<'stores'>[], read: ReadRow): string {
  if (read.computed !== undefined) return read.computed || 'a computed value'
  const { path = '' } = read
  const name = storeName(stores, read.store) ?? 'a disposed store'
  return !path || path.startsWith('[') ? name + path : `${name}.${path}`
}

function Read({ read }: { read: ReadRow }): ReactNode {
  const stores = useStores()
  const text = readText(stores, read)
  if (read.computed === undefined) {
    const note = read.keysOnly
      ? ' (its keys)'
      : read.path || !findRow(stores, read.store)
        ? ''
        : ' (all of it)'
    return (
      <>
        <PathLink store={read.store} path={read.path ?? ''}>
          {text}
        </PathLink>
        <span className="soft">{note}</span>
      </>
    )
  }
  const owners = stores.flatMap((store) =>
    store.computed.filter(({ name }) => isComputed(read, store, name)).map(({ name }) => ({ store, name })),
  )
  const owner = owners.length === 1 ? owners[0] : undefined
  return (
    <>
      <PathLink store={owner?.store.id} path={owner?.name ?? ''}>
        {text}
      </PathLink>
      <span className="soft"> (computed)</span>
    </>
  )
}

export const isComputed = (read: ReadRow, store: Row<'stores'>, name: string): boolean =>
  read.computed === name || read.computed === `${store.name}.${name}`

/** What something depends on, in a line or as a list. */
export function Reads({ reads, list }: { reads: readonly ReadRow[]; list?: boolean }): ReactNode {
  if (!reads.length) return <span className="soft">Nothing</span>
  const Item = list ? 'li' : Fragment
  const items = reads.map((read, index) => (
    <Item key={index}>
      {index > 0 && !list && ', '}
      <Read read={read} />
    </Item>
  ))
  return list ? <ul>{items}</ul> : items
}
