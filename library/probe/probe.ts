import { WeakList } from '../core/data/weak-list.ts'
import { predecessorOf } from './reloaded.ts'
import type { Part, Probe, ProbeEvent } from './types.ts'

/** Where the extension's page script waits for the probe of a development build. */
export const AGENT_KEY = 'storelens.agent'
export interface SharedAgent {
  attach(probe: Probe): void
}

/** Each with whether it wants to hear of subscriptions. */
const listeners = new Map<(event: ProbeEvent) => void, boolean>()
const parts = /* @__PURE__ */ new WeakList<Part>()

function broadcast(event: ProbeEvent): void {
  for (const listener of listeners.keys()) {
    try {
      listener(event)
    } catch {
      // A fault in the devtools must never reach the app.
    }
  }
}

/** Set only while somebody listens, so that `report?.({ … })` builds no event otherwise. */
export let report: typeof broadcast | undefined

/** The same for subscriptions, whose wakes take work to explain. */
export let reportSubscription: typeof broadcast | undefined

function listenersChanged(): void {
  report = listeners.size ? broadcast : undefined
  reportSubscription = [...listeners.values()].includes(true) ? broadcast : undefined
}

/**
 * Whether the app's bundle has the devtools in it. A bundler drops `probe` when nothing imports it; this then stays
 * unset, and the code that only the devtools would call is dropped as well.
 */
export let hasDevtools: true | undefined

function createProbe(): Probe {
  hasDevtools = true
  return {
    version: 1,
    parts: () => parts.values(),
    listen(listener, { subscriptions = true } = {}) {
      listeners.set(listener, subscriptions)
      listenersChanged()
      return () => {
        listeners.delete(listener)
        listenersChanged()
      }
    },
  }
}

export const probe: Probe = /* @__PURE__ */ createProbe()

/** Lists a part until the returned function is called. It is held weakly: its owner has to hold it. */
export function register(part: Part): () => void {
  if (process.env.NODE_ENV !== 'production') {
    const agent = (globalThis as Record<symbol, SharedAgent | undefined>)[Symbol.for(AGENT_KEY)]
    agent?.attach(probe)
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
