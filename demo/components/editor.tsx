import { useState, type SubmitEvent } from 'react'
import { useStore } from 'storelens/react'
import { board } from '../stores/board.ts'
import { labels, type Card, type Label } from '../stores/card.ts'
import { view } from '../stores/view.ts'

const close = (): void => view.actions.edit(null)

function show(dialog: HTMLDialogElement | null): void {
  if (dialog && !dialog.open) dialog.showModal()
}

export function Editor({ id }: { id: string }) {
  const exists = useStore(board, (state) => id in state.cards)
  // The form shows the card as it was when it opened.
  const [card] = useState(() => board.getState().cards[id])
  if (!card || !exists) return null

  function save(event: SubmitEvent<HTMLFormElement>): void {
    const form = new FormData(event.currentTarget)
    const fields: Card = {
      title: String(form.get('title')).trim(),
      notes: String(form.get('notes')).trim(),
      label: form.get('label') as Label,
      due: String(form.get('due')),
      urgent: form.has('urgent'),
    }
    // Another tab may have changed the other fields since then.
    const edited = Object.entries(fields).filter(([name, value]) => value !== card![name as keyof Card])
    if (edited.length) board.actions.edit(id, Object.fromEntries(edited))
  }

  return (
    <dialog className="editor" aria-label="Edit card" ref={show} onClose={close}>
      <form method="dialog" onSubmit={save}>
        <label className="wide">
          Title <input name="title" defaultValue={card.title} required pattern=".*\S.*" autoComplete="off" />
        </label>
        <label className="wide">
          Notes <textarea name="notes" defaultValue={card.notes} rows={3} />
        </label>
        <label>
          Label
          <select name="label" defaultValue={card.label}>
            {labels.map((label) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        </label>
        <label>
          Due <input name="due" type="date" defaultValue={card.due} />
        </label>
        <footer className="wide">
          <label className="switch">
            <input name="urgent" type="checkbox" role="switch" defaultChecked={card.urgent} /> Urgent
          </label>
          <button type="button" onClick={(event) => event.currentTarget.closest('dialog')?.close()}>
            Cancel
          </button>
          <button className="primary">Save</button>
        </footer>
      </form>
    </dialog>
  )
}
