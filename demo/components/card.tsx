import { memo, useContext, type MouseEvent } from 'react'
import { flushSync } from 'react-dom'
import { useStore } from 'storelens/react'
import { board } from '../stores/board.ts'
import { daysBetween } from '../stores/card.ts'
import { badge } from '../stores/rules.ts'
import { view } from '../stores/view.ts'
import { Display } from './display.ts'
import { Icon } from './icon.tsx'

/** The type under which a dragged card's id travels. */
export const CARD_TYPE = 'application/x-card'

interface CardProps {
  id: string
  first: boolean
  done: boolean
  onMove(id: string, by: number): void
}

/** When a card leaves, the next one slides under the pointer, and would get the second half of a double click. */
function ignoreRepeatedClick(event: MouseEvent): void {
  if (event.detail > 1) event.stopPropagation()
}

export const Card = memo(function Card({ id, first, done, onMove }: CardProps) {
  const card = useStore(board, `cards.${id}`)
  const { today, compact } = useContext(Display)
  if (!card) return null

  const { title, notes, label, urgent, due } = card
  const status = badge.match({ label, urgent, done, daysLeft: due ? daysBetween(today, due) : null })

  // The card mounts anew in its next column, so the keyboard's focus has to follow it there.
  function move(by: number): void {
    flushSync(() => onMove(id, by))
    document.querySelector<HTMLElement>(`[data-card="${id}"] .title`)?.focus()
  }

  return (
    <li
      className={done ? 'card done' : 'card'}
      data-card={id}
      draggable
      onDragStart={(event) => event.dataTransfer.setData(CARD_TYPE, id)}
    >
      <button className="title" onClick={() => view.actions.edit(id)}>
        {title}
      </button>
      {notes && !compact && <p>{notes}</p>}
      <footer>
        <span className={`label ${label}`}>{label}</span>
        {status && <span className={`badge ${status.tone}`}>{status.text}</span>}
        <span className="tools" onClickCapture={ignoreRepeatedClick}>
          <button aria-label="Move left" title="Move left" disabled={first} onClick={() => move(-1)}>
            <Icon shape="left" />
          </button>
          <button aria-label="Move right" title="Move right" disabled={done} onClick={() => move(1)}>
            <Icon shape="right" />
          </button>
          <button aria-label="Remove" title="Remove" onClick={() => board.actions.remove(id)}>
            <Icon shape="remove" />
          </button>
        </span>
      </footer>
    </li>
  )
})
