import browser, { type Runtime } from 'webextension-polyfill'
import { AGENT_HERE, ROLL_CALL } from './signals.ts'

/** The way to the relays of one tab. */
export interface Tab {
  /** Tells of each frame that has an agent, now and later, and again whenever it needs a new connection. */
  watch(onAgent: (frameId: number) => void): () => void
  /** One port for each frame, because a shared port gives no sign when one frame goes away. */
  connect(frameId: number, panel: string): Runtime.Port
}

/** For a context that has the `tabs` API: the panel in Chrome, the background script in Firefox. */
export function directTab(tabId: number): Tab {
  return {
    watch(onAgent) {
      const hear = (message: unknown, { tab, frameId = 0 }: Runtime.MessageSender): undefined => {
        if (message === AGENT_HERE && tab?.id === tabId) onAgent(frameId)
      }
      browser.runtime.onMessage.addListener(hear)
      // It is refused on a page that has no content scripts, such as the browser's own.
      browser.tabs.sendMessage(tabId, ROLL_CALL).catch(() => {})
      return () => browser.runtime.onMessage.removeListener(hear)
    },
    connect: (frameId, panel) => browser.tabs.connect(tabId, { frameId, name: panel }),
  }
}
