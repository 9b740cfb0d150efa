import browser, { type Runtime } from 'webextension-polyfill'
import { AGENT_HERE, ROLL_CALL, STILL_OPEN } from './signals.ts'

/** The way to the relays of one tab. */
export interface Tab {
  /** Asks each frame for an agent, now and later, and tells of it, again whenever it needs a new connection. */
  watch(onAgent: (frameId: number) => void): () => void
  /** One port for each frame, because a shared port gives no sign when one frame goes away. */
  connect(frameId: number, panel: string): Runtime.Port
}

/**
 * A relay sends nothing unasked, so new frames are found by asking again. While the top frame is between two
 * pages that is done often, to be there before the app's first render.
 */
const ASK_MS = 500
const ASK_SOON_MS = 5
const SOON_FOR_MS = 5000

/** For a context that has the `tabs` API: the panel in Chrome, the background script in Firefox. */
export function directTab(tabId: number): Tab {
  return {
    watch(onAgent) {
      let timer: ReturnType<typeof setTimeout> | undefined
      let soonUntil = 0
      function ask(signal: string): void {
        // It is refused on a page that has no content scripts, such as the browser's own.
        browser.tabs.sendMessage(tabId, signal).catch(() => {})
        clearTimeout(timer)
        timer = setTimeout(ask, Date.now() < soonUntil ? ASK_SOON_MS : ASK_MS, STILL_OPEN)
      }
      const hear = (message: unknown, { tab, frameId = 0 }: Runtime.MessageSender): undefined => {
        if (message !== AGENT_HERE || tab?.id !== tabId) return
        if (!frameId) soonUntil = 0
        onAgent(frameId)
      }
      const onUpdated = (id: number, { status }: { status?: string }): void => {
        if (id !== tabId || status !== 'loading') return
        soonUntil = Date.now() + SOON_FOR_MS
        ask(STILL_OPEN)
      }
      browser.runtime.onMessage.addListener(hear)
      browser.tabs.onUpdated.addListener(onUpdated)
      ask(ROLL_CALL)
      return () => {
        clearTimeout(timer)
        browser.runtime.onMessage.removeListener(hear)
        browser.tabs.onUpdated.removeListener(onUpdated)
      }
    },
    connect: (frameId, panel) => browser.tabs.connect(tabId, { frameId, name: panel }),
  }
}
