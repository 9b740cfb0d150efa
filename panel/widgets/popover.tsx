import { useEffect, useState, type ReactNode } from 'react'
import { Button } from './controls.tsx'
import type { IconName } from './icon.tsx'

interface PopoverProps {
  icon: IconName
  label: string
  disabled?: boolean
  /** Its content, given the function that closes it. */
  children: (close: () => void) => ReactNode
}

/** A button of the top row, and the pane that it opens. Escape or a click elsewhere closes that. */
export function Popover({ icon, label, disabled, children }: PopoverProps): ReactNode {
  const [open, setOpen] = useState(false)
  const [box, setBox] = useState<HTMLElement | null>(null)
  useEffect(() => {
    if (!open || !box) return
    const closeIfOutside = (event: Event): void => setOpen(event.composedPath().includes(box))
    box.ownerDocument.addEventListener('pointerdown', closeIfOutside, true)
    return () => box.ownerDocument.removeEventListener('pointerdown', closeIfOutside, true)
  }, [open, box])

  function close(): void {
    setOpen(false)
    box?.querySelector('button')?.focus()
  }

  return (
    <span
      ref={setBox}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || !open) return
        event.preventDefault()
        event.stopPropagation()
        close()
      }}
    >
      <Button icon={icon} label={label} pressed={open} disabled={disabled} onClick={() => setOpen(!open)} />
      {open && (
        <div className="popover" role="dialog" aria-label={label}>
          {children(close)}
        </div>
      )}
    </span>
  )
}
