import browser, { type Runtime } from 'webextension-polyfill'
import { post } from './signals.ts'
import type { Tab } from './tab.ts'

/** The name of a port to the background script: the tab to watch or, with `frame`, the relay to connect to. */
export interface Route {
  tabId: number
  frame?: { frameId: number; panel: string }
}

/** Firefox ends a background script, and its ports, after 30 seconds without a message. */
const KEEP_ALIVE_MS = 10_000
const RETRY_MS = 500

const open = (route: Route): Runtime.Port => browser.runtime.connect({ name: JSON.stringify(route) })

/** For Firefox, whose DevTools pages have no `tabs` API and hear nothing from content scripts. */
export function backgroundTab(tabId: number): Tab {
  return {
    watch(onAgent) {
      let port: Runtime.Port
      let retry: ReturnType<typeof setTimeout> | undefined
      const start = (): void => {
        port = open({ tabId })
        port.onMessage.addListener((frameId) => onAgent(frameId as number))
        port.onDisconnect.addListener(() => (retry = setTimeout(start, RETRY_MS)))
      }
      start()
      const keepAlive = setInterval(() => post(port, null), KEEP_ALIVE_MS)
      return () => {
        clearInterval(keepAlive)
        clearTimeout(retry)
        port.disconnect()
      }
    },
    connect: (frameId, panel) => open({ tabId, frame: { frameId, panel } }),
  }
}
