// The content script. It passes envelopes, unread, between its frame's window and the ports that panels open.
import browser, { type Runtime } from 'webextension-polyfill'
import {
  ASKED_EVENT,
  RELAY_EVENT,
  STARTED_EVENT,
  STOPPED_EVENT,
  WANTED_EVENT,
} from '../bridge/protocol/lifecycle.ts'
import { envelope, seal } from '../bridge/protocol/messages.ts'
import { windowTransport } from '../bridge/protocol/transport.ts'
import { dispatchOnWindow, listenOnWindow } from '../bridge/protocol/window-events.ts'
import { FILE_PORT, serveFiles } from './file-port.ts'
import { loadAgent } from './load-agent.ts'
import { AGENT_HERE, post, ROLL_CALL, STILL_OPEN, WHERE } from './signals.ts'

const page = windowTransport('panel')
const connections = new Set<() => void>()
let hasAgent = false

function announce(): void {
  // A page that is being prerendered belongs to the tab, but is not the one on show.
  if (!hasAgent || (document as { prerendering?: boolean }).prerendering) return
  // It is refused while no panel is open.
  browser.runtime.sendMessage(AGENT_HERE).catch(() => {})
}

/** Returns the function that ends it. */
function relay(port: Runtime.Port): () => void {
  const stopListening = page.listen((message) => post(port, message))
  port.onMessage.addListener((message) => envelope(message) && page.send(message))
  return () => {
    stopListening()
    page.send(seal('agent', { type: 'bye', panel: port.name }))
  }
}

function accept(port: Runtime.Port): void {
  const end = port.name === FILE_PORT ? serveFiles(port) : relay(port)
  const close = (): void => {
    if (!connections.delete(close)) return
    end()
    if (browser.runtime?.id) port.disconnect()
  }
  connections.add(close)
  port.onDisconnect.addListener(close)
  if (!hasAgent) close()
}

const closeAll = (): void => connections.forEach((close) => close())

browser.runtime.onConnect.addListener(accept)
browser.runtime.onMessage.addListener((message: unknown): Promise<string> | undefined => {
  if (message === WHERE) return Promise.resolve(location.href)
  if (message !== ROLL_CALL && message !== STILL_OPEN) return
  if (!hasAgent) dispatchOnWindow(new Event(ASKED_EVENT))
  else if (message === ROLL_CALL) announce()
})

const stopWaiting = listenOnWindow(WANTED_EVENT, (event) => {
  stopWaiting()
  loadAgent(event)
})
listenOnWindow(STARTED_EVENT, () => {
  hasAgent = true
  announce()
})
listenOnWindow(STOPPED_EVENT, () => {
  hasAgent = false
  closeAll()
})
// Once the extension has been reloaded or removed, its ports are dead and do not say so.
listenOnWindow(RELAY_EVENT, (event) => (browser.runtime?.id ? event.preventDefault() : closeAll()))
listenOnWindow('pagehide', (event) => event.isTrusted && closeAll())
listenOnWindow<PageTransitionEvent>('pageshow', (event) => event.persisted && announce())
document.addEventListener('prerenderingchange', announce)
