import { useStore } from 'storelens/react'
import { saved, steps } from '../stores/board.ts'

/** What went wrong without a word from the action that was taken. Each stays until the next try succeeds. */
export function Problems() {
  const unsaved = useStore(saved, ({ error }) => !!error)
  const undoError = useStore(steps, ({ error }) => error?.message)
  return (
    <div role="alert">
      {unsaved && (
        <p className="problem">
          Your changes are not being saved. The browser’s storage may be full or blocked.
        </p>
      )}
      {undoError && <p className="problem">{undoError.replace(/^storelens: /, '')}</p>}
    </div>
  )
}
