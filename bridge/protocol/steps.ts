import { array, count, number, object, string } from './shape.ts'

export const stepsTables = {
  /** What `storelens run` did, in order. No agent sends this. */
  steps: object({
    id: count,
    /** From 1, as the flow or the module counts. Opening `--url` is 0. */
    number: count,
    name: string,
    renders: count,
    /** For each repeat that was timed: milliseconds of the app's scripts, style and layout. */
    times: array(number),
    /** The visible texts and fields afterwards, with `VARIES` in place of what differed between repeats. */
    page: array(string),
  }),
}

export const VARIES = '‹varies›'
