import type { Envelope } from '../../protocol/messages.ts'
import type { Transport } from '../../protocol/transport.ts'

type Listener = (envelope: Envelope) => void

/**
 * Lets one client in the page reach the agent by plain calls, beside the panels on `outer`. The app's `message` listeners
 * do not hear those, and they work under fake timers and as the page unloads.
 */
export function addDirectLine(outer: Transport | undefined): Record<'agentEnd' | 'clientEnd', Transport> {
  let toAgent: Listener | undefined
  let toClient: Listener | undefined
  let hasPanel = false
  return {
    agentEnd: {
      send(envelope) {
        toClient?.(envelope)
        if (hasPanel) outer?.send(envelope)
      },
      listen(listener) {
        toAgent = listener
        const stop = outer?.listen((envelope) => {
          hasPanel = true
          listener(envelope)
        })
        return () => {
          toAgent = undefined
          stop?.()
        }
      },
    },
    clientEnd: {
      send: (envelope) => toAgent?.(envelope),
      listen(listener) {
        toClient = listener
        return () => (toClient = undefined)
      },
    },
  }
}
