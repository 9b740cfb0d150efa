import { useMemo, type ReactNode } from 'react'
import { useModel, usePanel, useSource } from '../../model/hooks.ts'
import { chooseSource } from '../../model/navigation.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { sourceName } from '../../model/source.ts'
import { storesOf } from '../../model/store-names.ts'
import { Badge, Select, Table, type Column } from '../../widgets/index.ts'
import { storeName } from '../../widgets/links.tsx'

/** A store, or without `store` the frame that the following stores are in. */
interface Line {
  key: string
  source: string
  store?: number
  name: string
  library?: string
  inPast?: boolean
  /** Whether the frame's newest change was to this store. */
  changedLast?: boolean
}

function useLines(store: number): { lines: Line[]; selected: string; choose: (line: Line) => void } {
  const model = useModel()
  const sources = usePanel((state) => state.sources)
  const current = useSource((source) => source)!
  const lines = useMemo(() => {
    const frames = current.kind === 'live' ? sources.filter(({ kind }) => kind === 'live') : [current]
    return frames.flatMap((frame): Line[] => {
      const stores = storesOf(frame.tables)
      const newest = rowsOf(frame.tables, 'timeline').findLast(({ kind }) => kind === 'change')
      const own = stores.map(({ id, library, inPast }) => ({
        key: `${frame.key} ${id}`,
        source: frame.key,
        store: id,
        name: storeName(stores, id)!,
        library,
        inPast,
        changedLast: id === newest?.store,
      }))
      const heading = { key: frame.key, source: frame.key, name: sourceName(frame) }
      return frames.length > 1 && own.length ? [heading, ...own] : own
    })
  }, [sources, current])
  const choose = (line: Line): void =>
    model.update((state) => {
      if (line.source !== current.key) chooseSource(state, line.source)
      state.focus[line.source] = { ...state.focus[line.source], stores: { selected: line.store } }
    })
  return { lines, selected: `${current.key} ${store}`, choose }
}

const columns: Column<Line>[] = [
  {
    title: 'Store',
    cell: ({ store, name, library, inPast, changedLast }) => (
      <span className={store === undefined ? 'store-line soft' : 'store-line'} title={name}>
        <span className="clip">{name}</span>
        {changedLast && (
          <span className="store-changed" role="img" aria-label="changed last" title="Changed last" />
        )}
        {inPast && <Badge tone="warn">past</Badge>}
        {library && library !== 'storelens' && <Badge>{library}</Badge>}
      </span>
    ),
  },
]

export function StoreList({ store }: { store: number }): ReactNode {
  const { lines, selected, choose } = useLines(store)
  const inFrames = lines[0]?.store === undefined
  const onSelect = (line: Line): void => {
    // The arrow keys pass over a frame's heading.
    const at = lines.indexOf(line)
    const upwards = lines[at + 1]?.key === selected
    choose(line.store === undefined ? (lines[upwards ? at - 1 : at + 1] ?? lines[at + 1]!) : line)
  }
  return (
    <div className="store-list">
      <Table
        label="Stores"
        headless
        rows={lines}
        columns={columns}
        rowKey={(line) => line.key}
        rowClass={(line) =>
          line.store === undefined ? 'store-frame' : inFrames ? 'store-in-frame' : undefined
        }
        selected={selected}
        onSelect={onSelect}
      />
    </div>
  )
}

/** Takes the list's place where the panel is narrow. */
export function StoreSelect({ store }: { store: number }): ReactNode {
  const { lines, selected, choose } = useLines(store)
  const own = lines.filter((line) => line.store !== undefined && selected.startsWith(`${line.source} `))
  return (
    <span className="store-select">
      <Select
        label="Store"
        value={selected}
        options={own.map(({ key, name }) => ({ value: key, label: name }))}
        onChange={(key) => choose(own.find((line) => line.key === key)!)}
      />
    </span>
  )
}
