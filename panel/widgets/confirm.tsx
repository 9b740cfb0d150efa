import { useEffect, useRef, type MouseEvent, type ReactNode } from 'react'
import { Button } from './controls.tsx'

interface ConfirmProps {
  /** The word on the button that goes ahead. */
  label: string
  onConfirm: () => void
  /** Called after either answer. */
  onClose: () => void
  /** The question. */
  children: ReactNode
}

/** The second half of a double click is no answer, wherever the question has appeared. */
function ignoreRepeatedClick(event: MouseEvent): void {
  if (event.detail > 1) event.stopPropagation()
}

/** Asks before something is lost for good. The focus goes to Cancel, so a key that is held down loses nothing either. */
export function Confirm({ label, onConfirm, onClose, children }: ConfirmProps): ReactNode {
  const box = useRef<HTMLDivElement>(null!)
  useEffect(() => {
    const opener = (box.current.getRootNode() as Document).activeElement as HTMLElement | null
    box.current.querySelector<HTMLElement>('button:last-child')?.focus()
    return () => opener?.focus()
  }, [])
  return (
    <div
      ref={box}
      className="notice"
      data-tone="warn"
      role="group"
      aria-label={`${label}?`}
      onClickCapture={ignoreRepeatedClick}
      onKeyDown={(event) => {
        if (event.key !== 'Escape') return
        event.preventDefault()
        onClose()
      }}
    >
      <span role="alert">{children}</span>
      <Button
        label={label}
        onClick={() => {
          onConfirm()
          onClose()
        }}
      />
      <Button label="Cancel" onClick={onClose} />
    </div>
  )
}
