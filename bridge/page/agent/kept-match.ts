import { inRepeatedWork, underStrictMode } from '../react/strict-mode.ts'
import { isRecord, lengthOf, unwrap } from '../values/read.ts'
import type { ProbeEvent } from '../../../library/probe/types.ts'

type MatchEvent = Extract<ProbeEvent, { type: 'match' }>

export interface KeptMatch extends MatchEvent {
  /** Of a match that is heard later: whether it ran in code that `StrictMode` runs twice. */
  repeatable?: boolean
}

const NOT_READ = { [Symbol.for('storelens.summary')]: 'not read before the panel opened' }
export const unlessObject = (value: unknown): unknown => (Object(value) === value ? NOT_READ : value)

const LONGEST_LIST = 50

/**
 * A store's proxy becomes the data that it shows now, also as a field of a plain object or a short list. The library's own
 * `snapshot` gets only those proxies, because it knows them by a read that another's Proxy would notice.
 */
function withoutProxies(value: unknown, { snapshot }: MatchEvent): unknown {
  const isOurs = (part: unknown): boolean => !Object.is(unwrap(part), part)
  if (isOurs(value)) return snapshot(value)
  const isList = Array.isArray(value)
  if (isList ? lengthOf(value) > LONGEST_LIST : !isRecord(value)) return value
  const fields = Object.getOwnPropertyDescriptors(value)
  const proxies = Object.values(fields).filter((field) => isOurs(field.value))
  for (const field of proxies) field.value = snapshot(field.value)
  return proxies.length ? Object.defineProperties(isList ? [] : {}, fields) : value
}

/** A match, fit to keep. An object can be kept as it is now only by looking into it, so that waits for `asked`. */
export function copyMatch(event: MatchEvent, asked: boolean): MatchEvent {
  const keep = asked ? (value: unknown) => withoutProxies(value, event) : unlessObject
  return {
    ...event,
    input: keep(event.input),
    misses: event.misses.map((miss) => ({ ...miss, actual: keep(miss.actual) })),
    snapshot: (value) => value,
  }
}

/** The same for the backlog, which also needs what only the running stack can tell. */
export const keepMatch = (event: MatchEvent, asked: boolean): KeptMatch => ({
  ...copyMatch(event, asked),
  repeatable: event.callId === undefined && underStrictMode() && inRepeatedWork(),
})
