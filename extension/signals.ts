import type { Runtime } from 'webextension-polyfill'

/** From a relay: this frame has an agent, and takes connections. */
export const AGENT_HERE = 'agent here'
/** To all relays of a tab, which answer with `AGENT_HERE`, at once or when their agent has started. */
export const ROLL_CALL = 'roll call'
/** To all relays of a tab, again and again while a panel is open. Only one with no agent acts on it. */
export const STILL_OPEN = 'still open'
/** To one relay, which answers with its frame's address. */
export const WHERE = 'where'

/** A port throws once its other end has gone, which its `onDisconnect` is about to report. */
export function post(port: Runtime.Port, message: unknown): void {
  try {
    port.postMessage(message)
  } catch {
    // The message has nobody left to reach.
  }
}
