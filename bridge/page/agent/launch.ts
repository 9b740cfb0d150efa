import { ASKED_EVENT, STARTED_EVENT, STOPPED_EVENT } from '../../protocol/lifecycle.ts'
import { windowTransport } from '../../protocol/transport.ts'
import { dispatchOnWindow, listenOnWindow } from '../../protocol/window-events.ts'
import { allTopics } from './topics/index.ts'
import { startAgent, type RunningAgent } from './agent.ts'
import type { Backlog } from './backlog.ts'

/** Starts the agent of this frame, and tells the extension's relay. */
export function launchAgent(backlog?: Backlog): RunningAgent {
  const agent = startAgent({ topics: allTopics, transport: windowTransport('agent'), backlog })
  const announce = (): void => void dispatchOnWindow(new Event(STARTED_EVENT))
  announce()
  // A relay that has loaded later, as under `watchPage`, learns of the agent when it asks for one.
  const stopAnnouncing = listenOnWindow(ASKED_EVENT, announce)
  return {
    ...agent,
    stop() {
      stopAnnouncing()
      agent.stop()
      dispatchOnWindow(new Event(STOPPED_EVENT))
    },
  }
}
