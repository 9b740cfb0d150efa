import { useLayoutEffect, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { InTabOrder } from './controls.tsx'
import { useRows } from './use-rows.ts'

const HEADER_HEIGHT = 22

export interface Column<Row> {
  title: string
  /** Pixels, or a share of the rest such as `'2fr'`. The default is `'1fr'`. */
  width?: number | `${number}fr`
  align?: 'end'
  /** Left out when the table is narrower than 520 px, or with `'wide'` than 900 px. */
  optional?: boolean | 'wide'
  cell: (row: Row, index: number) => ReactNode
  /** Makes the column sortable. Numbers start with the largest. */
  sortBy?: (row: Row) => string | number
}

interface TableProps<Row, Key> {
  label: string
  rows: readonly Row[]
  columns: readonly Column<Row>[]
  rowKey: (row: Row) => Key
  selected?: Key | null
  onSelect?: (row: Row) => void
  /** Enter or a double click. */
  onActivate?: (row: Row) => void
  /** The row under the pointer or reached by key, and `undefined` on leaving. */
  onHover?: (row: Row | undefined) => void
  rowClass?: (row: Row, index: number) => string | undefined
  rowHeight?: number
  /** A plain list, without the row of titles. */
  headless?: boolean
  /** For a log: stays at the newest row until the person scrolls away. */
  follow?: boolean
  /** Inside a `Section`: as tall as its rows, up to this many. */
  maxRows?: number
  /** The title of the column to sort by at first. */
  sortedBy?: string
}

type Order = { title: string | undefined; reversed: boolean }

function sortRows<Row>(
  rows: readonly Row[],
  sortBy: Column<Row>['sortBy'],
  reversed: boolean,
): readonly Row[] {
  if (!sortBy) return rows
  return [...rows].sort((first, second) => {
    const [a, b] = [sortBy(first), sortBy(second)]
    const order = typeof a === 'number' && typeof b === 'number' ? b - a : `${a}`.localeCompare(`${b}`)
    return reversed ? -order : order
  })
}

/** A virtual list with columns. It is one stop for Tab; arrow keys move the selection. */
export function Table<Row, Key extends string | number>(props: TableProps<Row, Key>): ReactNode {
  const { columns, rowKey, onHover, rowHeight = 22, follow, maxRows } = props
  const [order, setOrder] = useState<Order>({ title: props.sortedBy, reversed: false })
  const [ownSelection, setOwnSelection] = useState<Key>()
  const selected = props.onSelect ? props.selected : ownSelection
  const sortBy = columns.find((column) => column.title === order.title)?.sortBy
  const rows = useMemo(
    () => sortRows(props.rows, sortBy, order.reversed),
    [props.rows, sortBy, order.reversed],
  )
  const active = selected == null ? -1 : rows.findIndex((row) => rowKey(row) === selected)
  const headerHeight = props.headless ? 0 : HEADER_HEIGHT
  const list = useRows({ count: rows.length, rowHeight, active, activeKey: selected, headerHeight })

  const atEnd = useRef(active < 0)
  const lastSelected = useRef(selected)
  useLayoutEffect(() => {
    if (lastSelected.current !== selected && active >= 0) atEnd.current = active === rows.length - 1
    lastSelected.current = selected
    if (follow && atEnd.current) list.scroller.current.scrollTop = list.height
  }, [follow, rows, selected, active, list.scroller, list.height])

  const select = (row: Row): void => (props.onSelect ? props.onSelect(row) : setOwnSelection(rowKey(row)))
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const index = list.indexAfter(event)
    if (index !== undefined) {
      event.preventDefault()
      event.currentTarget.focus()
      select(rows[index]!)
      onHover?.(rows[index])
    } else if (event.key === 'Enter' && event.target === event.currentTarget && active >= 0) {
      props.onActivate?.(rows[active]!)
    }
  }

  const tracks = (shown: readonly Column<Row>[]): string =>
    shown
      .map(({ width = '1fr' }) => (typeof width === 'number' ? `${width}px` : `minmax(0, ${width})`))
      .join(' ')
  const cellClass = (column: Column<Row>): string =>
    `cell${column.align ? ' end' : ''}${column.optional ? ' optional' : ''}${column.optional === 'wide' ? ' wide' : ''}`
  const style = {
    '--columns': tracks(columns),
    '--medium-columns': tracks(columns.filter((column) => column.optional !== 'wide')),
    '--narrow-columns': tracks(columns.filter((column) => !column.optional)),
    ...(maxRows
      ? { flex: 'none', height: Math.min(rows.length, maxRows) * rowHeight + headerHeight }
      : undefined),
  }
  const firstRowIndex = props.headless ? 1 : 2

  return (
    <div
      ref={list.scroller}
      className="rows table"
      style={style}
      role="grid"
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={rows.length + firstRowIndex - 1}
      aria-activedescendant={list.activeId}
      onKeyDown={onKeyDown}
      onMouseLeave={() => onHover?.(undefined)}
      onBlur={() => onHover?.(undefined)}
      onScroll={({ currentTarget: element }) => {
        atEnd.current =
          element.scrollHeight - element.scrollTop - element.clientHeight < rowHeight + headerHeight
      }}
    >
      {!props.headless && (
        <div className="table-head" role="row" aria-rowindex={1}>
          {columns.map((column) => {
            const sorted = column.title === order.title
            const descending =
              rows[0] !== undefined && (typeof column.sortBy?.(rows[0]) === 'number') !== order.reversed
            return (
              <div
                key={column.title}
                className={cellClass(column)}
                role="columnheader"
                aria-sort={sorted ? (descending ? 'descending' : 'ascending') : undefined}
              >
                {column.sortBy ? (
                  <button
                    type="button"
                    onClick={() => setOrder({ title: column.title, reversed: sorted && !order.reversed })}
                  >
                    {column.title}
                  </button>
                ) : (
                  column.title
                )}
              </div>
            )
          })}
        </div>
      )}
      <div className="rows-body" role="rowgroup" style={{ height: list.height }}>
        {list.items.map(({ index }) => {
          const row = rows[index]!
          return (
            <div
              key={rowKey(row)}
              id={list.idOf(index)}
              className={`row ${props.rowClass?.(row, index) ?? ''}`}
              style={{ top: index * rowHeight, height: rowHeight }}
              role="row"
              aria-rowindex={index + firstRowIndex}
              aria-selected={index === active}
              onClick={() => select(row)}
              onDoubleClick={() => props.onActivate?.(row)}
              onMouseEnter={() => onHover?.(row)}
            >
              <InTabOrder.Provider value={index === active}>
                {columns.map((column) => (
                  <div key={column.title} className={cellClass(column)} role="gridcell">
                    {column.cell(row, index)}
                  </div>
                ))}
              </InTabOrder.Provider>
            </div>
          )
        })}
      </div>
    </div>
  )
}
