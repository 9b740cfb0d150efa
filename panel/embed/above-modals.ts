// A modal dialog makes all that is outside it inert, or pulls the focus back, and no style undoes that. So for as long
// as one is open, the panel's element lives inside it. As a popover it is still laid out against the window.

/** Some libraries, such as Radix, do not say that a dialog is modal, and turn the pointer off for the rest of the page. */
const isModal = (element: Element): boolean =>
  element.matches('dialog:modal, [aria-modal=true]:not(dialog)') ||
  (element.matches('[role=dialog], [role=alertdialog]') && document.body.style.pointerEvents === 'none')

const isShowing = (element: Element): boolean => element.getClientRects().length > 0

/** The browser forgets how far an element was scrolled when it leaves the document. Returns what puts that back. */
function rememberScrolling(layer: HTMLElement): () => void {
  const positions = new WeakMap<EventTarget, ScrollToOptions>()
  layer.addEventListener(
    'scroll',
    ({ target }) => {
      const { scrollTop: top, scrollLeft: left } = target as Element
      positions.set(target!, { top, left })
    },
    true,
  )
  return () => {
    for (const element of layer.querySelectorAll('*'))
      if (positions.has(element)) element.scrollTo(positions.get(element))
  }
}

/** Keeps `layer`, in the shadow root of `host`, on top and usable, until the returned function is called. */
export function stayAboveModals(host: Element, layer: HTMLElement): () => void {
  if (!layer.showPopover) return () => {}
  const home = host.parentNode
  const restoreScrolling = rememberScrolling(layer)
  /** In the order in which they were opened. */
  let modals: Element[] = []
  let wasFocused: HTMLElement | undefined

  function place(candidates: Iterable<EventTarget> = []): void {
    const opened = [...candidates].filter((target) => target instanceof Element).filter(isModal)
    modals = [...new Set([...modals, ...opened])].filter((modal) => isModal(modal) && isShowing(modal))
    const parent = modals.at(-1) ?? home
    if (host.parentNode !== parent) parent?.append(host)
    // Libraries put these on all that is beside their dialog.
    for (const name of ['inert', 'aria-hidden']) host.removeAttribute(name)
    if (!host.isConnected || layer.matches(':popover-open')) return
    layer.showPopover()
    restoreScrolling()
    // A jump in time that opens a dialog must not end the stepping by keyboard.
    wasFocused?.focus({ preventScroll: true })
  }

  function onFocus(event: FocusEvent): void {
    const path = event.composedPath()
    if (path.includes(layer)) wasFocused = path[0] as HTMLElement
    // The dialog may still be opening, and is left to finish.
    else queueMicrotask(() => listening.signal.aborted || place(path.toReversed()))
  }
  function onInput(event: Event): void {
    if (!event.composedPath().includes(layer)) wasFocused = undefined
  }

  const listening = new AbortController()
  const options = { capture: true, signal: listening.signal }
  addEventListener('focusin', onFocus, options)
  addEventListener('pointerdown', onInput, options)
  addEventListener('keydown', onInput, options)
  layer.addEventListener('focusin', (event) => (wasFocused = event.target as HTMLElement))
  const attributes = new MutationObserver((records) => place(records.map(({ target }) => target)))
  attributes.observe(document, { subtree: true, attributeFilter: ['open', 'aria-modal', 'inert'] })
  // A dialog that is removed or hidden takes the panel with it.
  const sight = new IntersectionObserver(() => place())
  sight.observe(layer)

  layer.popover = 'manual'
  place(document.querySelectorAll('dialog, [role=dialog], [role=alertdialog]'))
  return () => {
    listening.abort()
    attributes.disconnect()
    sight.disconnect()
    if (host.parentNode !== home) home?.append(host)
  }
}
