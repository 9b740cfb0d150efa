import { array, boolean, count, nullable, number, object, optional, string, type Infer } from './shape.ts'
import { keys, page, value } from './value.ts'

/** A path of a store (`''` is all of it), or a computed value. */
const read = object({
  store: optional(count),
  path: optional(string),
  keysOnly: optional(boolean),
  computed: optional(string),
})

/** `op` is `set`, `delete` or `splice`. A splice has `index`, and arrays of the removed and added elements. */
export const patch = object({
  op: string,
  path: string,
  index: optional(count),
  before: optional(value),
  after: optional(value),
})

export const coreTables = {
  /** One row. */
  status: object({
    id: count,
    url: string,
    title: string,
    readOnly: boolean,
    stacks: boolean,
    limit: count,
    /** The timeline entry whose state the stores that are `inPast` are showing, or `null` when none is. */
    travel: nullable(count),
    /** The browser's user agent. */
    browser: optional(string),
    viewport: optional(object({ width: number, height: number, pixelRatio: number })),
    /** The `redact` rules that have hidden nothing so far. */
    unmatchedRules: optional(array(string)),
  }),
  stores: object({
    id: count,
    name: string,
    /** `storelens`, `context` for a provider, or what an adapter calls the store's library. */
    library: string,
    /** Of a context: the raw place of the component that provides it. */
    source: optional(count),
    actions: array(string),
    /** It has no middleware, and was found through the components that use it. */
    found: optional(boolean),
    /** It takes no jump, edit, action or reset. */
    readOnly: optional(boolean),
    state: value,
    inPast: boolean,
    /** A stale value has not been read since its inputs changed; `compute` brings it up to date. */
    computed: array(object({ name: string, value, stale: boolean, runs: count, reads: array(read) })),
  }),
  /** A log. */
  timeline: object({
    id: count,
    /** Milliseconds since 1970. */
    time: number,
    /** `change`; `call` for an action that is pending or wrote nothing; or a topic's word, such as `event`. */
    kind: string,
    store: optional(count),
    /** The name of the store, emitter or channel. */
    source: string,
    action: string,
    args: array(value),
    callId: optional(count),
    origin: optional(string),
    /** The first of the changed paths, and of the patches; `diff` gives the other patches. */
    paths: array(string),
    patches: array(patch),
    patchCount: count,
    /** Of the action's call: `pending`, `done` or `failed`. */
    status: optional(string),
    duration: optional(number),
    error: optional(value),
    stack: optional(string),
    /** The raw place at which the error was made. */
    at: optional(count),
    /** The same number for all entries that the `input` events of one field made. */
    typedIn: optional(count),
  }),
  subscriptions: object({
    id: count,
    /** `component`, `watch`, `listener`, `effect`, `computed` or `mount`. */
    kind: string,
    label: string,
    /** The raw place of its component, and that component's React key. `label` has both, as the page spells them. */
    source: optional(count),
    key: optional(string),
    wakes: count,
    /** The newest change that woke it, and those of its paths that did. */
    lastWake: optional(
      object({ time: number, entry: optional(count), store: count, action: string, paths: array(string) }),
    ),
    reads: array(read),
    moreReads: count,
    /** Another library's selector reads something at or below `reads`, and no more can be known. */
    inexact: optional(boolean),
  }),
}

const place = object({ store: count, path: keys })

export const coreCommands = {
  /** Fails once the page has let go of the value. */
  expand: {
    input: object({ ref: count, offset: optional(count), limit: optional(count) }),
    output: page,
    writes: false,
  },
  /** For an export: all that lies below these refs, nearest first. Ask for `rest` next, until it is empty. */
  collect: {
    input: object({ wanted: array(object({ ref: count, offset: count })) }),
    output: object({ pages: array(page), rest: array(object({ ref: count, offset: count })) }),
    writes: false,
  },
  diff: {
    input: object({ entry: count, offset: optional(count) }),
    output: array(patch),
    writes: false,
  },
  /** Every store's state just after an entry. */
  stateAt: {
    input: object({ entry: count }),
    output: array(object({ store: count, state: value })),
    writes: false,
  },
  compute: { input: object({ store: count, name: string }), output: value, writes: false },
  /** Paths of the present state, and entries of the log, that hold the text in a name, key or value. */
  search: {
    input: object({ text: string }),
    output: object({
      hits: array(object({ store: count, path: string, keys, value })),
      entries: array(count),
      complete: boolean,
    }),
    writes: false,
  },
  /** The entries that wrote at, above or below a path, and the subscriptions that read there. */
  trace: {
    input: place,
    output: object({ writers: array(count), readers: array(count) }),
    writes: false,
  },
  stacks: { input: object({ on: boolean }), writes: false },
  /** Sets how many entries each log keeps, until the page is reloaded. With `null`, the app's own `limit` holds again. */
  limit: { input: object({ limit: nullable(count) }), writes: false },
  clear: { input: object({}), writes: false },
  /** Shows the app all stores as they were just after an entry; with 0 before the first, with `null` now. */
  travel: { input: object({ entry: nullable(count) }), writes: true },
  set: { input: object({ store: count, path: keys, value }), writes: true },
  dispatch: { input: object({ store: count, action: string, args: array(value) }), writes: true },
  reset: { input: object({ store: count }), writes: true },
}

export type ReadRow = Infer<typeof read>
export type PatchRow = Infer<typeof patch>
