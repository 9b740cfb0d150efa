import type { EventOf } from './types.ts'

const NOT_READ = { [Symbol.for('storelens.summary')]: 'not read before the panel opened' }
const unlessObject = (value: unknown): unknown => (Object(value) === value ? NOT_READ : value)

/** A match, fit to keep. An object can be kept as it is now only by looking into it, so that waits for `asked`. */
export function keepMatch(event: EventOf<'match'>, asked: boolean): EventOf<'match'> {
  const keep = asked ? event.snapshot : unlessObject
  return {
    ...event,
    input: keep(event.input),
    misses: event.misses.map((miss) => ({ ...miss, actual: keep(miss.actual) })),
    snapshot: (value) => value,
  }
}
