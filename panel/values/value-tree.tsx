import { useEffect, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import type { Value } from '../../bridge/protocol/value.ts'
import { useCopy, useRequest } from '../model/hooks.ts'
import { Button } from '../widgets/controls.tsx'
import { Tree } from '../widgets/tree.tsx'
import { isBelow, type Keys } from '../../bridge/protocol/spell-path.ts'
import { Preview } from './preview.tsx'
import { fetchSource } from './source-text.ts'
import { useValueRows, type Toggled } from './use-value-rows.ts'
import { ValueEditor } from './value-editor.tsx'
import type { Root, ValueRow } from './value-rows.ts'

interface ValueTreeProps {
  label: string
  /** One value, which shows as its children if it has any; or several, each in a row with its name. */
  value?: Value
  roots?: readonly Root[]
  /** How many levels of small values are open at first. */
  openDepth?: number
  /** It is as tall as its rows, up to this many. With `'fill'` it takes the room that is left. */
  maxRows?: number | 'fill'
  /** Paths to mark as just changed. */
  changed?: readonly string[]
  /** The path to select. The rows above it open. */
  path?: string
  onSelect?: (row: ValueRow) => void
  /** Makes the rows that have keys editable. */
  onEdit?: (keys: Keys, value: Value) => Promise<unknown>
  /** What follows a row's value. */
  annotate?: (row: ValueRow) => ReactNode
  /** For a tree whose open rows should outlast it. */
  toggled?: [Toggled, (toggled: Toggled) => void]
}

/** Any value of the page. What a row hides is fetched when it opens, a page at a time. */
export function ValueTree(props: ValueTreeProps): ReactNode {
  const { value, path, changed = [], onEdit, maxRows = 16 } = props
  const request = useRequest()
  const copy = useCopy()
  const box = useRef<HTMLDivElement>(null)
  const roots = useMemo(() => props.roots ?? (value === undefined ? [] : [{ value }]), [props.roots, value])
  const ownToggled = useState<Toggled>({})
  const [toggled, setToggled] = props.toggled ?? ownToggled
  const [clicked, setClicked] = useState<ValueRow>()
  const rows = useValueRows(roots, toggled, props.openDepth ?? 0, path)
  const [editing, setEditing] = useState<string>()
  const selected =
    path === undefined || clicked?.path === path ? clicked : rows.find((row) => row.path === path)

  // A link opens the way to its path, also through rows that were closed by hand.
  const closedOnTheWay =
    path !== undefined &&
    clicked?.path !== path &&
    rows.find((row) => toggled[row.key] === false && row.path !== undefined && isBelow(path, row.path))
  useEffect(() => {
    if (closedOnTheWay) setToggled({ ...toggled, [closedOnTheWay.key]: true })
  }, [closedOnTheWay, toggled, setToggled])

  function select(row: ValueRow, toggle?: Toggled): void {
    // What a link has opened stays open when the selection moves on.
    const open = path === undefined || clicked?.path === path ? [] : rows.filter((other) => other.expanded)
    if (toggle || open.length)
      setToggled({ ...toggled, ...Object.fromEntries(open.map(({ key }) => [key, true])), ...toggle })
    setClicked(row)
    props.onSelect?.(row)
  }

  const editable = (row: ValueRow): boolean => !!onEdit && !!row.keys && !row.fixed
  const copyValue = (row: ValueRow): void => {
    if (row.value !== undefined) copy(fetchSource(row.value, request, 'copy'), 'the value')
  }
  const onKey = (event: KeyboardEvent, row: ValueRow): void => {
    if (event.key === 'F2' && editable(row)) setEditing(row.key)
    else if (event.key === 'c' && (event.ctrlKey || event.metaKey)) copyValue(row)
    else return
    event.preventDefault()
  }
  const markOf = ({ path: own, expanded }: ValueRow): string => {
    if (own === undefined) return ''
    if (changed.includes(own)) return 'changed'
    return changed.some((other) => isBelow(other, own)) ? (expanded ? 'changed-below' : 'changed') : ''
  }

  const content = (row: ValueRow): ReactNode => {
    const { value, keys } = row
    if (value === undefined) return <span className="mono clip">{row.text}</span>
    const name = row.name !== undefined && <span className="value-key mono clip">{row.name}</span>
    if (editing === row.key && keys && onEdit) {
      const close = (refocus: boolean): void => {
        setEditing(undefined)
        if (refocus) box.current?.querySelector<HTMLElement>('[role=tree]')?.focus()
      }
      return (
        <>
          {name}
          <ValueEditor
            label={`New value of ${row.path}`}
            value={value}
            onSave={(next) => onEdit(keys, next)}
            onClose={close}
          />
        </>
      )
    }
    return (
      <>
        {name}
        <span
          className="value-text mono clip"
          title={typeof value === 'string' && value.length > 40 ? value : undefined}
        >
          {row.circular && <span className="value-note mono">‹circular› </span>}
          <Preview value={value} />
        </span>
        {markOf(row) === 'changed' && <span className="unseen">changed</span>}
        {props.annotate?.(row)}
        <span className="value-actions">
          {editable(row) && (
            <Button
              icon="edit"
              label="Edit value"
              title="Edit value (F2)"
              onClick={() => setEditing(row.key)}
            />
          )}
          <Button icon="copy" label="Copy value" onClick={() => copyValue(row)} />
        </span>
      </>
    )
  }

  return (
    <div ref={box} className="value-tree">
      <Tree
        label={props.label}
        rows={rows}
        maxRows={maxRows === 'fill' ? undefined : maxRows}
        selected={selected?.key ?? null}
        rowClass={(row) => `${row.className ?? ''} ${markOf(row)}`}
        onToggle={(row) => select(row, { [row.key]: !row.expanded })}
        onSelect={select}
        onActivate={(row) => (row.expanded === undefined && editable(row) ? setEditing(row.key) : false)}
        onKey={onKey}
      >
        {content}
      </Tree>
    </div>
  )
}
