// Firefox only: does for the panel what needs the `tabs` API.
import browser, { type Runtime } from 'webextension-polyfill'
import type { Route } from './background-tab.ts'
import { post } from './signals.ts'
import { directTab } from './tab.ts'

function pipe(from: Runtime.Port, to: Runtime.Port): void {
  from.onMessage.addListener((message) => post(to, message))
  from.onDisconnect.addListener(() => to.disconnect())
}

browser.runtime.onConnect.addListener((port) => {
  const { tabId, frame } = JSON.parse(port.name) as Route
  const tab = directTab(tabId)
  if (frame) {
    const relay = tab.connect(frame.frameId, frame.panel)
    pipe(port, relay)
    pipe(relay, port)
  } else {
    port.onDisconnect.addListener(tab.watch((frameId) => post(port, frameId)))
    // The panel's keep-alive counts as activity only if something receives it.
    port.onMessage.addListener(() => {})
  }
})
