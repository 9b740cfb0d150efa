import { count, nullable, number, object, optional, string } from './shape.ts'

export const triggersTables = {
  /** A log of what set renders off. */
  triggers: object({
    id: count,
    /** The type of a DOM event, or `load` or `async`. */
    event: string,
    /** As `button "Save"`. */
    target: nullable(string),
    /** Milliseconds since 1970. */
    time: number,
    /** From the event to the next paint, where that was measured. */
    ms: optional(number),
    /** Where its time went, in milliseconds. `browser` is style, layout and paint. */
    parts: optional(object({ handlers: number, render: number, effects: number, browser: number })),
  }),
}
