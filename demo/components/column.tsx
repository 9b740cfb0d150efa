import { memo, useCallback, type DragEvent, type SubmitEvent } from 'react'
import { useComputed, useStore } from 'storelens/react'
import { board } from '../stores/board.ts'
import { passes, view } from '../stores/view.ts'
import { Card, CARD_TYPE } from './card.tsx'

interface HeaderProps {
  index: number
  last: boolean
}

const ColumnHeader = memo(function ColumnHeader({ index, last }: HeaderProps) {
  const { title, limit, count } = useStore(board, ({ columns }) => {
    const { title, limit, cardIds } = columns[index]!
    return { title, limit, count: cardIds.length }
  })
  return (
    <header>
      <h2>{title}</h2>
      <span className={limit && count > limit ? 'count over' : 'count'}>
        {limit ? `${count} / ${limit}` : count}
      </span>
      {last && count > 0 && (
        <button className="quiet" onClick={() => board.actions.clearDone()}>
          Clear
        </button>
      )}
    </header>
  )
})

const NewCard = memo(function NewCard({ index }: { index: number }) {
  const column = useStore(board, (state) => state.columns[index]?.title)
  function add(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault()
    const text = String(new FormData(event.currentTarget).get('title')).trim()
    if (text) board.actions.add(index, text)
    event.currentTarget.reset()
  }
  return (
    <form className="new-card" onSubmit={add}>
      <input
        name="title"
        placeholder="+ Add a card"
        aria-label={`Add a card to ${column}`}
        autoComplete="off"
      />
      <small>Try: Mend the footer #bug ! tomorrow</small>
    </form>
  )
})

function allowDrop(event: DragEvent): void {
  if (event.dataTransfer.types.includes(CARD_TYPE)) event.preventDefault()
}

export function Column({ index, last }: HeaderProps) {
  const faults = useStore(view, 'faults')
  const { name } = useStore(board, ({ columns, cards }) => {
    const name = columns[index]?.id
    // Fault 1: a selection that is wider than what is drawn. A change to any card renders every column.
    return faults ? { name, cards } : { name }
  })
  const ids = useComputed(() => {
    const { columns, cards } = board.state
    return columns[index]!.cardIds.filter((id) => passes(cards[id], view.state.filter))
  }, [index])
  const move = useCallback((id: string, by: number) => board.actions.move(id, index + by), [index])

  function drop(event: DragEvent<HTMLElement>): void {
    const below = [...event.currentTarget.querySelectorAll<HTMLElement>('[data-card]')].find((card) => {
      const { top, height } = card.getBoundingClientRect()
      return event.clientY < top + height / 2
    })
    board.actions.move(event.dataTransfer.getData(CARD_TYPE), index, below?.dataset.card)
  }

  return (
    <section className="column" data-column={name} onDragOver={allowDrop} onDrop={drop}>
      <ColumnHeader index={index} last={last} />
      <ul>
        {ids.map((id) => (
          <Card
            key={id}
            id={id}
            first={index === 0}
            done={last}
            // Fault 3: a new function on each render defeats `memo`. Moving one card renders all its neighbours.
            onMove={faults ? (id, by) => move(id, by) : move}
          />
        ))}
      </ul>
      <NewCard index={index} />
    </section>
  )
}
