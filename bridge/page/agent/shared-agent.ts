import { AGENT_KEY } from '../../../library/probe/probe.ts'
import type { Probe } from '../../../library/probe/types.ts'
import type { BridgeOptions } from './types.ts'

/** An agent that runs, or one whose code is on its way. */
export interface OpenableAgent {
  /**
   * Follows a probe, under these options, until the returned function is called. `launch` starts the caller's own
   * agent, should there be no other.
   */
  open(probe: Probe, options?: BridgeOptions, launch?: Launch): () => void
  stop(): void
}
export type Launch = () => OpenableAgent

/**
 * The way to a frame's one agent, kept on the global object. Whoever comes first puts it there, and the caller
 * may be of any other release, so it only ever gains members.
 */
export interface SharedAgent {
  /** A development build of the library calls this for each store. */
  attach(probe: Probe): void
  open(probe: Probe, options: BridgeOptions | undefined, launch: Launch): () => void
}

const globals = globalThis as Record<symbol, SharedAgent | undefined>

/**
 * No agent runs until this is first opened. The extension and `watchPage` give a `permanent` way to start one: it stays,
 * and follows for good each probe that a development build hands in. An app's agent goes with its last opener.
 */
export function sharedAgent(permanent?: Launch): SharedAgent {
  const key = Symbol.for(AGENT_KEY)
  const attached = new Map<Probe, () => void>()
  let agent: OpenableAgent | undefined
  let openers = 0

  const shared: SharedAgent = {
    attach(probe) {
      if (attached.has(probe)) return
      if (permanent) attached.set(probe, shared.open(probe, undefined, permanent))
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
  return (globals[key] ??= shared)
}
