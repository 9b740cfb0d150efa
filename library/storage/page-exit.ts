/**
 * Calls `hidden` when the page may be frozen or killed without further notice, and `closing` as it goes away or
 * comes back. Returns the function that stops it.
 */
export function watchPageExit(hidden: () => void, closing: (isClosing: boolean) => void): () => void {
  if (typeof document === 'undefined' || typeof window === 'undefined') return () => {}
  const listeners: [EventTarget, string, () => void][] = [
    [document, 'visibilitychange', hidden],
    [document, 'freeze', hidden],
    [window, 'pagehide', () => closing(true)],
    [window, 'pageshow', () => closing(false)],
  ]
  for (const [target, type, listener] of listeners) target.addEventListener(type, listener)
  return () => {
    for (const [target, type, listener] of listeners) target.removeEventListener(type, listener)
  }
}
