import { array, count, nullable, number, object, optional, string } from './shape.ts'
import { value } from './value.ts'

export const matchesTables = {
  matchers: object({
    id: count,
    name: string,
    /** The first of its cases, in order. */
    cases: array(object({ name: string, pattern: string, hits: count })),
    caseCount: count,
    /** What happens when no case matches: `otherwise`, `throw` or `none`. */
    fallback: string,
    /** How often no case matched. */
    unmatched: count,
  }),
  /** A log. */
  matches: object({
    id: count,
    time: number,
    matcher: count,
    name: string,
    input: value,
    winner: nullable(string),
    fallback: string,
    /** The first of the cases that failed. `path` is a place in the input. */
    misses: array(object({ name: string, path: string, expected: string, actual: value })),
    missCount: count,
    /** The timeline entry of the action in which it ran. */
    entry: optional(count),
    /** What the handler returned. It is missing if that threw. */
    result: optional(value),
    /** The raw place of the call, for a match that ran while a panel was open. */
    at: optional(count),
    /** The component in whose render it ran, which only a development build tells. */
    component: optional(string),
  }),
}

export const matchesCommands = {}
