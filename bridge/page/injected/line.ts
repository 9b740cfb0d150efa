import type { Context } from '../agent/context.ts'
import type { Launch } from '../agent/door.ts'
import { startAgent } from '../agent/agent.ts'
import { ASKED_EVENT, STARTED_EVENT } from '../../protocol/lifecycle.ts'
import type { Envelope } from '../../protocol/messages.ts'
import { windowTransport, type Transport } from '../../protocol/transport.ts'
import { dispatchOnWindow, listenOnWindow } from '../../protocol/window-events.ts'
import { reporters } from '../agent/topics/index.ts'

type Listener = (envelope: Envelope) => void

/** An agent whose rows change with every batch would never be done. */
const MOST_BATCHES = 5000

export interface Line {
  launch: Launch
  transport(): Transport
  /** Has the agent send all its rows at once, and says whether it could: one that `launch` did not start cannot. */
  flush(): boolean
}

/**
 * A way to the frame's agent. One that `launch` has started is reached by plain calls, which the app's `message`
 * listeners do not hear and which still work as the page unloads. Any other is reached through the window.
 */
export function openLine(): Line {
  let toAgent: Listener | undefined
  let fromAgent: Listener | undefined
  let feed: Context['feed'] | undefined
  let sent = 0

  const launch: Launch = () => {
    const panels = windowTransport('agent')
    let hasPanel = false
    // The extension's relay loads after this script, so it learns of the agent only when it asks for one.
    const announce = (): void => void dispatchOnWindow(new Event(STARTED_EVENT))
    const both: Transport = {
      send(envelope) {
        sent++
        fromAgent?.(envelope)
        if (hasPanel) panels.send(envelope)
      },
      listen(listener) {
        toAgent = listener
        const stopAnnouncing = listenOnWindow(ASKED_EVENT, announce)
        const stop = panels.listen((envelope) => {
          hasPanel = true
          listener(envelope)
        })
        return () => {
          stopAnnouncing()
          stop()
        }
      },
    }
    return startAgent(both, [...reporters, (agent) => void (feed = (agent as unknown as Context).feed)])
  }

  const direct: Transport = {
    send: (envelope) => toAgent?.(envelope),
    listen(listener) {
      fromAgent = listener
      return () => (fromAgent = undefined)
    },
  }
  return {
    launch,
    transport: () => (toAgent ? direct : windowTransport('panel')),
    flush() {
      for (let batches = 0, before = -1; before < sent && batches < MOST_BATCHES; batches++) {
        before = sent
        feed?.flush()
      }
      return !!feed
    },
  }
}
