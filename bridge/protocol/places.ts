import { array, boolean, count, nullable, object, optional, string } from './shape.ts'
import { body, hookCall, place, wrapper } from './source.ts'

/** Raw places that the agent keeps. Past this, the one that was used longest ago goes. */
export const RAW_PLACES = 10_000
/** Characters of a stack. */
export const STACK_CHARACTERS = 8000

export const placesTables = {
  /** The scripts that the page has loaded. An address has no query, but for a version. */
  scripts: object({ id: count, url: string }),
  /** What the page knows of a place in the app's code, before any source map is read. Each is there once. */
  rawPlaces: object({
    id: count,
    /** `call` asked for an update, `hook` called a hook, `element` wrote a JSX element, and `component` defines one. */
    kind: string,
    /** As the engine wrote it, with our own frames on top. A component's is that of an element that it wrote. */
    stack: optional(string),
    /** The place of an element, as React 18's development build knows it. A component's is as its `stack`. */
    given: optional(place),
    /** The fingerprint of a component's function, by which it is found in its script. */
    code: optional(object({ start: string, length: count, hash: count })),
    /** The function's own `name`, which may be minified. */
    name: optional(string),
    /** Of a MobX observer, whose own function cannot be reached: the tag of the element that it returns, or `''` for any other result. */
    observerOf: optional(string),
    /** How many state hooks the component has, those inside custom hooks included. */
    stateHooks: optional(count),
  }),
  /** A raw place once its source map has been read, under the same id. No agent sends this: it is made outside the page. */
  places: object({
    id: count,
    /** Of a stack, the innermost frame of the app's own code. `null` when there is none, or it is not known. */
    place: nullable(place),
    /** The npm package of a component or an element, or the one that made a call with no frame of the app. */
    library: nullable(string),
    /** If not, `place` is in the script itself. */
    mapped: boolean,
    /** A component's name in its source. For a call of a setter, the name of its state. */
    name: optional(string),
    /** The names of a component's state hooks in order, with `null` for each that the source does not give. */
    stateNames: optional(array(nullable(string))),
    /** Of the app's component, or of the custom hook that a `hook` lies in. */
    body: optional(body),
    wrappers: optional(array(wrapper)),
    hook: optional(hookCall),
    /** The same place in the script that the page ran. */
    script: optional(place),
    /** Why it is not mapped, or not known, in one line. */
    note: optional(string),
  }),
}

export const placesCommands = {}

export type { Place } from './source.ts'
