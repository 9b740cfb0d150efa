import { inRepeatedWork, underStrictMode } from '../react/strict-mode.ts'
import type { EventOf } from './types.ts'

export interface KeptMatch extends EventOf<'match'> {
  /** Of a match that is heard later: whether it ran in code that `StrictMode` runs twice. */
  repeatable?: boolean
}

const NOT_READ = { [Symbol.for('storelens.summary')]: 'not read before the panel opened' }
const unlessObject = (value: unknown): unknown => (Object(value) === value ? NOT_READ : value)

/** A match, fit to keep. An object can be kept as it is now only by looking into it, so that waits for `asked`. */
export function copyMatch(event: EventOf<'match'>, asked: boolean): EventOf<'match'> {
  const keep = asked ? event.snapshot : unlessObject
  return {
    ...event,
    input: keep(event.input),
    misses: event.misses.map((miss) => ({ ...miss, actual: keep(miss.actual) })),
    snapshot: (value) => value,
  }
}

/** The same for the backlog, which also needs what only the running stack can tell. */
export const keepMatch = (event: EventOf<'match'>, asked: boolean): KeptMatch => ({
  ...copyMatch(event, asked),
  repeatable: event.callId === undefined && underStrictMode() && inRepeatedWork(),
})
