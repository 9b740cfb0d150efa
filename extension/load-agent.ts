import browser from 'webextension-polyfill'
import { LOADED_EVENT } from '../bridge/protocol/lifecycle.ts'
import { dispatchOnWindow } from '../bridge/protocol/window-events.ts'

const XHTML = 'http://www.w3.org/1999/xhtml'

/** Runs the agent's code in the page's world. A page's CSP does not hold for a script that a content script adds. */
export function loadAgent(request: Event): void {
  // Once the extension has been reloaded or removed, its old relays have no files.
  if (!browser.runtime?.id) return
  const script = document.createElementNS(XHTML, 'script') as HTMLScriptElement
  script.src = browser.runtime.getURL('extension/agent.js')
  // Or a page in another encoding would have it read in that one.
  script.setAttribute('charset', 'utf-8')
  script.addEventListener('error', () => {
    console.warn(
      'storelens: the extension could not load its agent into this frame. Call startBridge() in the app.',
    )
    dispatchOnWindow(new Event(LOADED_EVENT))
  })
  // It loads although it leaves at once, and the app never finds it. Just after `document.open()` there is no element.
  const parent: Node = document.documentElement ?? document
  parent.appendChild(script).remove()
  request.preventDefault()
}
