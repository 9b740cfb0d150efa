import { useEffect } from 'react'
import { useInput, useStore } from 'storelens/react'
import iconUrl from '../icon.svg'
import { board, progress, steps } from '../stores/board.ts'
import { view } from '../stores/view.ts'
import { Icon } from './icon.tsx'

function Summary() {
  const { done, total } = useStore(board)
  return (
    <p className="summary">
      <progress value={done} max={total || 1} aria-label="Cards done" />
      {done} of {total} done
    </p>
  )
}

function undoByKey(event: KeyboardEvent): void {
  const typing = (event.composedPath()[0] as Element).matches?.(
    'input:not([type=checkbox]), textarea, dialog *',
  )
  if (typing || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return
  event.preventDefault()
  if (event.shiftKey) steps.redo()
  else steps.undo()
}

function UndoButtons() {
  const { canUndo, canRedo } = useStore(steps, ({ canUndo, canRedo }) => ({ canUndo, canRedo }))
  useEffect(() => {
    addEventListener('keydown', undoByKey)
    return () => removeEventListener('keydown', undoByKey)
  }, [])
  return (
    <div className="joined">
      <button aria-label="Undo" title="Undo (Ctrl+Z)" disabled={!canUndo} onClick={() => steps.undo()}>
        <Icon shape="undo" />
      </button>
      <button aria-label="Redo" title="Redo (Ctrl+Shift+Z)" disabled={!canRedo} onClick={() => steps.redo()}>
        <Icon shape="redo" />
      </button>
    </div>
  )
}

function ChecklistButton() {
  const { pending, error } = useStore(progress, (actions) => actions.addChecklist)
  // The button shows a failure, so the rejection needs no other handling.
  const add = () => board.actions.addChecklist().catch(() => {})
  return (
    <button disabled={!!pending} onClick={add}>
      {error ? 'Loading failed. Try again' : 'Add release checklist'}
    </button>
  )
}

function ThemePicker() {
  return (
    <select aria-label="Theme" {...useInput(view, 'theme')}>
      <option value="system">System theme</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  )
}

function FaultSwitch() {
  return (
    <label className="switch" title="Plants three re-render faults to find in the Renders view">
      <input type="checkbox" role="switch" name="faults" {...useInput(view, 'faults')} />
      Plant faults
    </label>
  )
}

export function Header() {
  return (
    <header className="header">
      <h1>
        <img src={iconUrl} alt="" /> Web shop
      </h1>
      <Summary />
      <FaultSwitch />
      <ChecklistButton />
      <UndoButtons />
      <ThemePicker />
    </header>
  )
}
