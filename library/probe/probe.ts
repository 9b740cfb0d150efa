import { WeakList } from '../core/weak-list.ts'
import { predecessorOf } from './reloaded.ts'
import type { Part, Probe, ProbeEvent } from './types.ts'

/** Where the extension's page script waits for the probe of a development build. */
export const AGENT_KEY = 'storelens.agent'
export interface AgentDoor {
  attach(probe: Probe): void
}

const listeners = new Set<(event: ProbeEvent) => void>()
const parts = /* @__PURE__ */ new WeakList<Part>()

function broadcast(event: ProbeEvent): void {
  for (const listener of listeners) {
    try {
      listener(event)
    } catch {
      // A fault in the devtools must never reach the app.
    }
  }
}

/** Set only while somebody listens, so that `report?.({ … })` builds no event otherwise. */
export let report: typeof broadcast | undefined

export const probe: Probe = {
  version: 1,
  parts: () => parts.values(),
  listen(listener) {
    listeners.add(listener)
    report = broadcast
    return () => {
      listeners.delete(listener)
      if (!listeners.size) report = undefined
    }
  },
}

/** Lists a part until the returned function is called. It is held weakly: its owner has to hold it. */
export function register(part: Part): () => void {
  if (process.env.NODE_ENV !== 'production') {
    const door = (globalThis as Record<symbol, AgentDoor | undefined>)[Symbol.for(AGENT_KEY)]
    door?.attach(probe)
    const replaced = predecessorOf(part)
    if (replaced) unregister(replaced)
  }
  parts.add(part)
  report?.({ type: 'created', part })
  return () => unregister(part)
}

function unregister(part: Part): void {
  if (parts.delete(part)) report?.({ type: 'disposed', part })
}
