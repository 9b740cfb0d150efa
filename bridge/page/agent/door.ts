import { AGENT_KEY, type AgentDoor } from '../../../library/probe/probe.ts'
import type { Probe } from '../../../library/probe/types.ts'
import type { BridgeOptions } from './types.ts'

/** An agent, as a door sees it. */
export interface Opened {
  /**
   * Follows a probe, under these options, until the returned function is called. `launch` starts the caller's own
   * agent, should there be no other.
   */
  open(probe: Probe, options?: BridgeOptions, launch?: Launch): () => void
  stop(): void
}
export type Launch = () => Opened

/**
 * The way to a frame's one agent, kept on the global object. Whoever comes first puts it there, and the caller
 * may be of any other release, so it only ever gains members.
 */
export interface Door extends AgentDoor {
  open(probe: Probe, options: BridgeOptions | undefined, launch: Launch): () => void
}

const globals = globalThis as Record<symbol, Door | undefined>

/**
 * The frame's door. No agent runs until it is first opened. The extension's door has a `permanent` way
 * to an agent: it stays, and follows for good each probe that a development build hands in. An app's door goes
 * with its last opener.
 */
export function findDoor(permanent?: Launch): Door {
  const key = Symbol.for(AGENT_KEY)
  const attached = new Map<Probe, () => void>()
  let agent: Opened | undefined
  let openers = 0

  const door: Door = {
    attach(probe) {
      if (attached.has(probe)) return
      if (permanent) attached.set(probe, door.open(probe, undefined, permanent))
      else if (agent) attached.set(probe, agent.open(probe))
    },
    open(probe, options, launch) {
      openers++
      agent ??= launch()
      let close: (() => void) | undefined = agent.open(
        probe,
        options,
        launch === permanent ? undefined : launch,
      )
      return () => {
        if (!close) return
        close()
        close = undefined
        if (--openers) return
        agent?.stop()
        agent = undefined
        if (!permanent) delete globals[key]
      }
    },
  }
  return (globals[key] ??= door)
}
