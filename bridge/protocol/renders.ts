import { array, boolean, count, nullable, number, object, optional, string, type Infer } from './shape.ts'
import { value } from './value.ts'

/** Renders that a commit's row lists, and of those, renders of one component. The ranking counts them all. */
export const COMMIT_RENDERS = 200
export const COMMIT_INSTANCES = 40
/** Renders in the whole log. Past this the oldest commits go. */
export const LOG_RENDERS = 5000
export const RANKED_COMPONENTS = 2000
/** Paths that a store cause lists, and old and new values that a render does. */
export const CAUSE_PATHS = 10
export const RENDER_VALUES = 8

/** `kind` is that of a `Cause`. `names` holds its paths, its props, its context or its parent. */
const cause = object({
  kind: string,
  names: array(string),
  /** Names that were left out. */
  more: optional(count),
  store: optional(string),
  action: optional(string),
  /** The timeline entries of the action's changes. */
  entries: optional(array(count)),
  /** The selector read only some of these paths, and which ones cannot be known. */
  inexact: optional(boolean),
  hook: optional(count),
})

const finding = object({
  fault: string,
  names: array(string),
  likely: boolean,
  unmemoised: optional(boolean),
})

const render = object({
  /** The id of its row in `components`. */
  component: count,
  name: string,
  key: nullable(string),
  /** The position, in this commit, of the render that dragged it along. */
  above: optional(count),
  causes: array(cause),
  avoidable: boolean,
  findings: array(finding),
  /** Of props, state and contexts. A store's are in its timeline entry. */
  values: array(object({ kind: string, name: string, before: value, after: value })),
  /** Milliseconds, where React's build measures them. */
  duration: optional(number),
})

export const rendersTables = {
  /** A log. */
  commits: object({
    id: count,
    /** Milliseconds since 1970. */
    time: number,
    /** Parents first. */
    renders: array(render),
    /** These count the renders that were left out as well. */
    total: count,
    avoidable: count,
    likely: count,
    duration: optional(number),
  }),
  /** Totals since the page began, or since they were cleared. */
  components: object({
    id: count,
    name: string,
    minified: boolean,
    renders: count,
    mounts: count,
    avoidable: count,
    likely: count,
    duration: optional(number),
    /** The commonest cause. */
    cause: optional(cause),
    /** The commonest kinds of waste, and how many renders had each. */
    wastes: array(object({ renders: count, findings: array(finding) })),
  }),
  /** One row. */
  renderStatus: object({
    id: count,
    paused: boolean,
    flashing: boolean,
    picking: boolean,
    /** React's commits cannot be read, so the log has only the components that a store told to render. */
    guessing: boolean,
    /** The last pick. `serial` grows with each. */
    picked: optional(object({ component: count, serial: count })),
  }),
}

const toggle = { input: object({ on: boolean }), writes: false }

export const rendersCommands = {
  'renders.pause': toggle,
  'renders.flash': toggle,
  'renders.pick': toggle,
  'renders.clear': { input: object({}), writes: false },
  /** Outlines all instances of a component, a commit's renders or one of them; with no field, nothing. */
  'renders.outline': {
    input: object({ component: optional(count), commit: optional(count), render: optional(count) }),
    writes: false,
  },
  /** Leaves a component's function where `INSPECT_SOURCE` finds it. */
  'renders.source': { input: object({ component: count }), writes: false },
}

export const SOURCE_KEY = 'storelens.source'
/** The one expression that DevTools evaluates in the page. It holds nothing that came from there. */
export const INSPECT_SOURCE = `inspect(globalThis[Symbol.for('${SOURCE_KEY}')].deref())`

export type CauseRow = Infer<typeof cause>
export type FindingRow = Infer<typeof finding>
export type RenderRow = Infer<typeof render>
