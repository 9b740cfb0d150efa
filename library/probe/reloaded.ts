import { weakRef } from '../core/data/weak-list.ts'
import type { Part } from './types.ts'

/** A last stack frame with no function name, which is a module's top level: its address, and Vite's query. */
const TOP_LEVEL = /^(?:\s+at (?:async )?|@)(https?:[^?\s]+?)(\?\S*?)?:\d+:\d+$/

const newest = new Map<string, { query: string | undefined; part: { deref(): Part | undefined } }>()

/**
 * The part that an earlier version of the running module made in this one's place. After a hot reload it stays
 * alive, but the app no longer uses it.
 */
export function predecessorOf(part: Part): Part | undefined {
  const [, module, query] = TOP_LEVEL.exec(new Error().stack?.trimEnd().split('\n').at(-1) ?? '') ?? []
  if (!module) return undefined
  const { name, store } = part as { name?: string; store?: { name: string } }
  const key = `${module} ${part.kind} ${name ?? store?.name}`
  const earlier = newest.get(key)
  newest.set(key, { query, part: weakRef(part) })
  return earlier && earlier.query !== query ? earlier.part.deref() : undefined
}
