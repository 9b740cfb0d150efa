import { array, count, nullable, number, object, optional, string, type Infer } from './shape.ts'

/** Milliseconds. `browser` is style, layout and paint. */
const parts = object({ handlers: number, render: number, effects: number, browser: number })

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
    /** From the event to the paint of its last commit, where that came later, as a transition's does. */
    settledMs: optional(number),
    /** The work of all its commits, also those after the next paint. With no event, only a slow frame has it. */
    parts: optional(parts),
    /** Why an event has no time: a fake `clock`, a `hidden` tab, or a browser whose lack of APIs makes it `unsupported`. */
    untimed: optional(string),
    /** The id of the trigger that was waiting for this one: it sent the request, or called the async action. */
    replyTo: optional(count),
    /** How many of its renders a full log has folded into earlier commits, or dropped. It may have no others. */
    unlisted: optional(count),
  }),
  /** A log of the frames of over 50 ms in which no event's interaction did any work. */
  slowFrames: object({
    id: count,
    /** Milliseconds since 1970. */
    time: number,
    ms: number,
    /** Style, layout and paint. */
    browser: number,
    /** The longest script in it. `invoker` is as the browser has it: `TimerHandler:setTimeout`, `Response.json.then`. */
    script: optional(object({ ms: number, invoker: string, name: string, file: string })),
    /** The id of the `load` or `async` trigger that rendered in it. */
    trigger: optional(count),
  }),
}

export const triggersCommands = {
  /** What the source maps say of raw places, for the track in Chrome's Performance panel. */
  'track.name': {
    input: object({ places: array(object({ id: count, name: optional(string), line: optional(string) })) }),
    writes: false,
  },
}

export type TimeParts = Infer<typeof parts>
