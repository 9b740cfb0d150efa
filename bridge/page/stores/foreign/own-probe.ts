import { quietly } from '../../agent/quietly.ts'
import type { Part, Probe, ProbeEvent, StorePart } from '../../../../library/probe/types.ts'
import type { Registry } from './types.ts'

/** A probe for stores that only its maker's agent should list. */
export function createProbe(): Registry & Probe {
  const parts = new Set<Part>()
  const listeners = new Set<(event: ProbeEvent) => void>()
  function report(event: ProbeEvent): void {
    for (const listener of listeners) quietly(() => listener(event))
  }
  return {
    version: 1,
    report,
    parts: () => [...parts],
    listen(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    register(part) {
      const { name } = part as StorePart
      const taken = [...parts].flatMap((other) =>
        other.kind === 'store' && other.name === name ? (other.namesake ?? 1) : [],
      )
      let namesake = 1
      while (taken.includes(namesake)) namesake++
      parts.add(Object.assign(part, { namesake: namesake > 1 ? namesake : undefined }))
      report({ type: 'created', part })
      return () => void (parts.delete(part) && report({ type: 'disposed', part }))
    },
  }
}
