import browser from 'webextension-polyfill'
import { WHERE } from './signals.ts'

/** Runs an expression in a frame of the inspected tab. Firefox can do that only in the top one. */
export async function evaluateIn(frameId: number, expression: string): Promise<void> {
  const { inspectedWindow } = browser.devtools
  if (!frameId || !browser.tabs) return void (await inspectedWindow.eval(expression))
  // DevTools takes a frame by its whole address, which the agent never sends. It may know it without the fragment.
  const address = (await browser.tabs.sendMessage(inspectedWindow.tabId, WHERE, { frameId })) as string
  for (const frameURL of new Set([address, address.replace(/#.*/, '')])) {
    // Chrome's own `browser` rejects where the polyfill gives the failure as a second value.
    const failed = await inspectedWindow.eval(expression, { frameURL }).then((answer) => answer?.[1], Boolean)
    if (!failed) return
  }
}
