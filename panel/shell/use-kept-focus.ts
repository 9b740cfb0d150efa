import { useEffect, useRef, type RefObject } from 'react'

/**
 * A link that leads to another view, or a button that closes its own pane, takes the focus with it as it goes.
 * This hands the focus to the view's list, so that the next key is not lost to the page.
 */
export function useKeptFocus(): RefObject<HTMLDivElement> {
  const view = useRef<HTMLDivElement>(null!)
  useEffect(() => {
    const element = view.current
    const panel = element.parentElement!
    const page = panel.ownerDocument
    let focused: Element | undefined
    const note = (event: Event): void => {
      const [target] = event.composedPath()
      focused = target instanceof Element && panel.contains(target) ? target : undefined
    }
    const observer = new MutationObserver(() => {
      if (!focused || focused.isConnected || page.activeElement !== page.body) return
      const list =
        element.querySelector<HTMLElement>('[role=tree]') ?? element.querySelector<HTMLElement>('[role=grid]')
      ;(list ?? element).focus({ preventScroll: true })
    })
    observer.observe(panel, { childList: true, subtree: true })
    panel.addEventListener('focusin', note)
    page.addEventListener('pointerdown', note, true)
    return () => {
      observer.disconnect()
      panel.removeEventListener('focusin', note)
      page.removeEventListener('pointerdown', note, true)
    }
  }, [])
  return view
}
