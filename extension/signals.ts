import type { Runtime } from 'webextension-polyfill'

/** From a relay: this frame has an agent, and takes connections. */
export const AGENT_HERE = 'agent here'
/** To all relays of a tab, which answer with `AGENT_HERE` if they can. */
export const ROLL_CALL = 'roll call'

/** A port throws once its other end has gone, which its `onDisconnect` is about to report. */
export function post(port: Runtime.Port, message: unknown): void {
  try {
    port.postMessage(message)
  } catch {
    // The message has nobody left to reach.
  }
}
