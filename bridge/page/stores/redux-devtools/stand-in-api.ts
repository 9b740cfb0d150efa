import type { AgentTools } from '../foreign/types.ts'
import type { Handle } from '../foreign/hook-source.ts'

/** How the app's copy of the bridge talks to the stand-in, which lives in the extension's page script. */
export interface StandInApi {
  /** Whether the stand-in answers during this page load. */
  isActive(): boolean
  /** If the stand-in lists this store already, gives it the name and its handle, and returns true. */
  adopt(name: string, store: Handle): boolean
  /** Gives it the agent's tools. Released agents call it by this name. */
  equip(tools: AgentTools): void
}

export const STAND_IN = /* @__PURE__ */ Symbol.for('storelens.stand-in')

export const findStandIn = (): StandInApi | undefined => (globalThis as { [STAND_IN]?: StandInApi })[STAND_IN]
