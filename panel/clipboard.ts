/** DevTools does not grant its panels the Clipboard API, and a page on plain HTTP has none: so try the old way first. */
export async function writeClipboard(text: string): Promise<void> {
  let written = false
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text)
    event.preventDefault()
    event.stopImmediatePropagation()
    written = true
  }
  window.addEventListener('copy', write, true)
  try {
    document.execCommand?.('copy')
  } finally {
    window.removeEventListener('copy', write, true)
  }
  if (written) return
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    throw new Error('storelens: the browser did not allow copying. Click in the panel and try again.')
  }
}
