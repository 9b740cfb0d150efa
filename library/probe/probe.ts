import type { Part, Probe, ProbeEvent } from './types.ts'

/** Where the extension's page script waits for the probe of a development build. */
export const AGENT_KEY = 'storelens.agent'
export interface AgentDoor {
  attach(probe: Probe): void
}

const listeners = new Set<(event: ProbeEvent) => void>()
const refs = new Set<WeakRef<Part>>()
const collected = /* @__PURE__ */ new FinalizationRegistry<WeakRef<Part>>((ref) => refs.delete(ref))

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
  parts: () => [...refs].flatMap((ref) => ref.deref() ?? []),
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
  }
  const ref = new WeakRef(part)
  refs.add(ref)
  collected.register(part, ref, ref)
  report?.({ type: 'created', part })
  return () => {
    collected.unregister(ref)
    if (refs.delete(ref)) report?.({ type: 'disposed', part })
  }
}
