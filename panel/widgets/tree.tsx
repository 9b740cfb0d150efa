import { useState, type KeyboardEvent, type ReactNode } from 'react'
import { InTabOrder } from './controls.tsx'
import { useRows } from './use-rows.ts'

const INDENT = 14
/** Below this many levels each is indented less, so that a deep row keeps room for its text. */
const FULL_INDENTS = 6
const DEEP_INDENT = 5

const indentOf = (depth: number): string =>
  `min(${2 + depth * DEEP_INDENT + Math.min(depth, FULL_INDENTS) * (INDENT - DEEP_INDENT)}px, 40%)`

/** A tree comes flattened: the rows that are in sight, in order. */
export interface TreeRow {
  key: string
  depth: number
  /** Left out for a leaf. */
  expanded?: boolean
}

interface TreeProps<Row> {
  label: string
  rows: readonly Row[]
  children: (row: Row) => ReactNode
  onToggle: (row: Row) => void
  selected?: string | null
  onSelect?: (row: Row) => void
  /** Enter or a double click. Without it, or when it returns false, they open and close the row. */
  onActivate?: (row: Row) => boolean | void
  onHover?: (row: Row | undefined) => void
  /** Keys that the tree itself has no use for. */
  onKey?: (event: KeyboardEvent, row: Row) => void
  rowClass?: (row: Row) => string | undefined
  /** Inside a `Section`: as tall as its rows, up to this many. */
  maxRows?: number
  rowHeight?: number
  /** Keeps a root in sight while its descendants are scrolled through. */
  pinRoots?: boolean
}

/** A virtual tree. It is one stop for Tab; arrow keys move, open and close. */
export function Tree<Row extends TreeRow>(props: TreeProps<Row>): ReactNode {
  const { rows, onToggle, onHover, maxRows, rowHeight = 20, pinRoots } = props
  const [ownSelection, setOwnSelection] = useState<string>()
  const selected = props.selected === undefined ? ownSelection : props.selected
  const active = rows.findIndex((row) => row.key === selected)
  const list = useRows({
    count: rows.length,
    rowHeight,
    active,
    activeKey: selected,
    coveredHeight: pinRoots ? rowHeight : 0,
  })
  const pinned =
    pinRoots && rows[list.first]?.depth
      ? rows.findLast((row, at) => at < list.first && !row.depth)
      : undefined

  const select = (row: Row | undefined): void => {
    if (!row) return
    setOwnSelection(row.key)
    props.onSelect?.(row)
  }
  const activate = (row: Row): void => {
    if ((!props.onActivate || props.onActivate(row) === false) && row.expanded !== undefined) onToggle(row)
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return
    const index = list.indexAfter(event)
    const row = rows[active]
    if (index !== undefined) {
      select(rows[index])
      onHover?.(rows[index])
    } else if (!row) return
    else if (event.key === 'Enter') activate(row)
    else if (event.key === 'ArrowRight') {
      if (row.expanded === false) onToggle(row)
      else if (row.expanded) select(rows[active + 1])
    } else if (event.key === 'ArrowLeft') {
      if (row.expanded) onToggle(row)
      else select(rows.findLast((other, at) => at < active && other.depth < row.depth))
    } else return props.onKey?.(event, row)
    event.preventDefault()
  }

  return (
    <div
      ref={list.scroller}
      className="rows tree"
      style={maxRows ? { flex: 'none', height: Math.min(rows.length, maxRows) * rowHeight } : undefined}
      role="tree"
      tabIndex={0}
      aria-label={props.label}
      aria-activedescendant={list.activeId}
      onKeyDown={onKeyDown}
      onMouseLeave={() => onHover?.(undefined)}
      onBlur={() => onHover?.(undefined)}
    >
      <div className="rows-body" role="presentation" style={{ height: list.height }}>
        {pinned && (
          <div
            className="pinned-row"
            style={{ height: rowHeight }}
            aria-hidden="true"
            onClick={() => select(pinned)}
          >
            <span className="twisty" />
            <InTabOrder.Provider value={false}>{props.children(pinned)}</InTabOrder.Provider>
          </div>
        )}
        {list.items.map(({ index }) => {
          const row = rows[index]!
          return (
            <div
              key={row.key}
              id={list.idOf(index)}
              className={`row ${props.rowClass?.(row) ?? ''}`}
              style={{ top: index * rowHeight, height: rowHeight, paddingLeft: indentOf(row.depth) }}
              role="treeitem"
              aria-level={row.depth + 1}
              aria-expanded={row.expanded}
              aria-selected={index === active}
              onClick={() => select(row)}
              onDoubleClick={() => activate(row)}
              onMouseEnter={() => onHover?.(row)}
            >
              <span
                className="twisty"
                onClick={(event) => {
                  if (row.expanded === undefined) return
                  event.stopPropagation()
                  select(row)
                  onToggle(row)
                }}
                onDoubleClick={(event) => event.stopPropagation()}
              />
              <InTabOrder.Provider value={index === active}>{props.children(row)}</InTabOrder.Provider>
            </div>
          )
        })}
      </div>
    </div>
  )
}
