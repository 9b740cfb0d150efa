// `document.open()` erases every listener on the window, and the extension's scripts are not run again. It spares
// `performance`, which the page and the relay both see, so an event there has all of ours put back.
const RESTORE_EVENT = 'storelens:restore-listeners'

/** Fake timers, and Node under jsdom, bring a `performance` that takes none of the window's events. */
const survivor = (): EventTarget | undefined =>
  window.performance instanceof window.EventTarget ? window.performance : undefined

/** Listens, also after `document.open()`, until the returned function is called. */
export function listenOnWindow<Heard extends Event>(
  type: string,
  listener: (event: Heard) => void,
  capture = false,
): () => void {
  const target = survivor()
  const add = (): void => window.addEventListener(type, listener as EventListener, capture)
  add()
  target?.addEventListener(RESTORE_EVENT, add)
  return () => {
    target?.removeEventListener(RESTORE_EVENT, add)
    window.removeEventListener(type, listener as EventListener, capture)
  }
}

export function restoreListeners(): void {
  survivor()?.dispatchEvent(new Event(RESTORE_EVENT))
}

/** Reaches all that `listenOnWindow` added. Returns false if one of them cancelled the event. */
export function dispatchOnWindow(event: Event): boolean {
  restoreListeners()
  return window.dispatchEvent(event)
}
