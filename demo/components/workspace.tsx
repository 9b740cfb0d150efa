import { memo, useMemo } from 'react'
import { useStore } from 'storelens/react'
import { board } from '../stores/board.ts'
import { labels, type Label } from '../stores/card.ts'
import { view } from '../stores/view.ts'
import { Column } from './column.tsx'
import { Display } from './display.ts'

const LabelFilter = memo(function LabelFilter({ label }: { label: Label }) {
  const chosen = useStore(view, (state) => state.filter.label === label)
  return (
    <button
      className={`label ${label}`}
      aria-pressed={chosen}
      onClick={() => view.actions.toggleLabel(label)}
    >
      {label}
    </button>
  )
})

const Columns = memo(function Columns() {
  const ids = useStore(board, (state) => state.columns.map((column) => column.id))
  return (
    <div className="columns">
      {ids.map((id, index) => (
        <Column key={id} index={index} last={index === ids.length - 1} />
      ))}
    </div>
  )
})

export function Workspace() {
  const { filter, today, compact, faults } = useStore(view)
  const display = useMemo(() => ({ today, compact }), [today, compact])
  return (
    <main className="workspace">
      <div className="filters">
        <input
          type="search"
          placeholder="Search cards"
          aria-label="Search cards"
          value={filter.search}
          onChange={(event) => view.actions.search(event.target.value)}
        />
        {labels.map((label) => (
          <LabelFilter key={label} label={label} />
        ))}
        <label className="switch">
          <input
            type="checkbox"
            role="switch"
            checked={compact}
            onChange={() => view.set('compact', !compact)}
          />
          Hide notes
        </label>
      </div>
      {/* Fault 2: a context value that is built on each render. Every keystroke in the search renders every card. */}
      <Display value={faults ? { today, compact } : display}>
        <Columns />
      </Display>
    </main>
  )
}
