import { STARTED_EVENT, STOPPED_EVENT } from '../../protocol/lifecycle.ts'
import { windowTransport } from '../../protocol/transport.ts'
import { dispatchOnWindow } from '../../protocol/window-events.ts'
import { reporters } from './topics/index.ts'
import { startAgent, type RunningAgent } from './agent.ts'
import type { Backlog } from './backlog.ts'

/** Starts the agent of this frame, and tells the extension's relay. */
export function launchAgent(backlog?: Backlog): RunningAgent {
  const agent = startAgent(windowTransport('agent'), reporters, backlog)
  dispatchOnWindow(new Event(STARTED_EVENT))
  return {
    ...agent,
    stop() {
      agent.stop()
      dispatchOnWindow(new Event(STOPPED_EVENT))
    },
  }
}
