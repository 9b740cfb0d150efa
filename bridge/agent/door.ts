import { AGENT_KEY, type AgentDoor } from '../../library/probe/probe.ts'
import type { Probe } from '../../library/probe/types.ts'
import { STARTED_EVENT, STOPPED_EVENT, windowTransport } from '../protocol/transport.ts'
import { reporters } from '../reporters/index.ts'
import { startAgent, type RunningAgent } from './agent.ts'
import type { BridgeOptions } from './types.ts'

/**
 * The way to a frame's one agent, kept on the global object. Whoever comes first puts it there, and the caller
 * may be of any other release, so it only ever gains members.
 */
export interface Door extends AgentDoor {
  /** Follows a probe, under these options, until the returned function is called. */
  open(probe: Probe, options?: BridgeOptions): () => void
}

const globals = globalThis as Record<symbol, Door | undefined>

/**
 * The frame's door. No agent runs until it is first opened. The extension's door is `permanent`: it stays, and
 * follows for good each probe that a development build hands in. An app's door goes with its last opener.
 */
export function findDoor(permanent = false): Door {
  const key = Symbol.for(AGENT_KEY)
  const attached = new Map<Probe, () => void>()
  let agent: RunningAgent | undefined
  let openers = 0

  const door: Door = {
    attach(probe) {
      if (attached.has(probe)) return
      if (permanent) attached.set(probe, door.open(probe))
      else if (agent) attached.set(probe, agent.open(probe))
    },
    open(probe, options) {
      const isFirst = !openers++
      agent ??= startAgent(windowTransport('agent'), reporters)
      let close: (() => void) | undefined = agent.open(probe, options)
      if (isFirst) window.dispatchEvent(new Event(STARTED_EVENT))
      return () => {
        if (!close) return
        close()
        close = undefined
        if (--openers) return
        agent?.stop()
        agent = undefined
        if (!permanent) delete globals[key]
        window.dispatchEvent(new Event(STOPPED_EVENT))
      }
    },
  }
  return (globals[key] ??= door)
}
