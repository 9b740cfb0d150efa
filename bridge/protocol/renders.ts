import { LOG_LENGTH } from './limits.ts'
import { array, boolean, count, nullable, number, object, optional, string, type Infer } from './shape.ts'
import { value } from './value.ts'

/** Renders that one commit lists at the highest `limit`. */
export const MOST_LISTED = 20_000

/** How many renders the log lists. The ranking counts every one. */
export function renderLimits(limit = LOG_LENGTH): {
  /** In one commit, and of one component in it. */
  commit: number
  instances: number
  /** Of timers and feeds, and of what a person did. */
  log: number
  prompted: number
} {
  const scale = Math.max(limit, LOG_LENGTH)
  const log = 40 * scale
  return {
    commit: Math.min(10 * scale, MOST_LISTED),
    instances: 2 * scale,
    log,
    prompted: Math.max(log, 100_000),
  }
}
/** Renders of one commit that keep their old and new values, and of those, renders of one component. */
export const VALUED_RENDERS = 400
export const VALUED_INSTANCES = 40
/** In a commit of more renders than the first number, that last is the second for those that only got new props. */
export const LARGE_COMMIT = 200
export const VALUED_FOLLOWERS = 2
export const RANKED_COMPONENTS = 2000
/** Paths that a store cause lists, and old and new values that a render does. */
export const CAUSE_PATHS = 10
export const RENDER_VALUES = 8

/**
 * `kind` is that of a `Cause`. `names` holds its paths, its props, its context, its parent,
 * the changed keys of a class's state, `pending` for that flag of an action, or `resumed` for a render after suspending.
 */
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
  /** The positions, among all of the component's hooks, of those that woke it. */
  hookIndexes: optional(array(count)),
  /** The id of its row in `contexts`, and the position of the render that drew its provider. */
  context: optional(count),
  provider: optional(count),
  /**
   * The props, or the keys of the value, that differ in content and not only in identity; `''` for a value with no keys.
   * Missing where they were not compared.
   */
  changes: optional(array(string)),
  /** All that changed were booleans. */
  onlyFlags: optional(boolean),
  /** The raw place of the call that asked for this update. */
  at: optional(count),
  /** Updates were being traced, but this one's line was left out: there were too many, or it could not be told from another. */
  untraced: optional(boolean),
  /** The id of the component whose effect asked for this update. */
  effectOf: optional(count),
  /** The component's own effect set this state from its dependencies: `mount` at its first run, else `update`. */
  derived: optional(string),
  /** It is a Storelens store in a production build that did not opt in. */
  closed: optional(boolean),
})

/** Inputs of one render that were new but equal, or a mount that replaced the same thing. */
const finding = object({
  fault: string,
  /** The props, the context, the parent, or the store followed by the action and the paths. */
  names: array(string),
  /** Equality cannot be known. */
  likely: boolean,
  /** The component follows its parent as well, and is not memoised. */
  unmemoised: optional(boolean),
  /** React Compiler has compiled the component or its parent. */
  compiled: optional(boolean),
  /** A prop or a context whose content can change in place, or `''` for an effect that may need each render. */
  doubt: optional(string),
  doubtsContext: optional(boolean),
  /** Of a store. */
  library: optional(string),
})

/** Where a new but equal prop or context value came from. Renders are given by their positions in the commit. */
const origin = object({
  /** The prop or the context, as this render knows it. */
  name: string,
  /**
   * `made` in the maker's render; `inside` a larger value that it made; by a memo with an unstable `dependency`; by
   * a memo whose dependency really `changed`, or as the whole state of a class; or taken from its `state` or its `store`.
   */
  kind: string,
  maker: optional(count),
  /** The render to which the maker gave it as a prop. With none, the maker gave it to a provider. */
  receiver: optional(count),
  /** The prop or the context, as the maker knows it. */
  given: string,
  /** A prop, a context or a state of the maker that is new too, and that the value is partly made of. */
  holds: optional(string),
  /** The raw place of that provider's JSX. */
  element: optional(count),
  /** The position among the maker's hooks of the memo that was worked out again. */
  hookIndex: optional(count),
})

/** An effect, a memo or a callback that ran again. */
const redone = object({
  /** `effect`, `memo` or `callback`. */
  kind: string,
  hookIndex: count,
  /** Of an effect: its last run is cleaned up first. */
  cleansUp: optional(boolean),
  /** Those that are new. An effect with no list has none. Their values are among the render's, as `hookIndex.index`. */
  dependencies: array(
    object({
      index: count,
      /** It is new but equal, or a function with the same code. */
      equal: boolean,
      /** The position of the memo or the state whose value it is. */
      fromHook: optional(count),
      /** Set if it is a prop or a context's value. */
      origin: optional(origin),
    }),
  ),
})

const render = object({
  /** The id of its row in `components`. */
  component: count,
  name: string,
  key: nullable(string),
  /** The position, in this commit, of the render that dragged it along. */
  above: optional(count),
  /** The position of the render that gave it new props, unless it is `above` and the causes say so. */
  parent: optional(count),
  /** The position of the render that wrote its element, where that is not the nearest one above. */
  writer: optional(count),
  causes: array(cause),
  /** Something under it changed on the page. Missing where that was not looked at. */
  changed: optional(boolean),
  /** Its own elements changed, or those of a render under it that is not listed. */
  drew: optional(boolean),
  /** The positions of its effects that ran for a dependency that really changed. */
  effects: optional(array(count)),
  /** The same for those with no list of dependencies. `componentDidUpdate` is 0. */
  bareEffects: optional(array(count)),
  /** Its update was a transition's or a deferred value's. */
  deferred: optional(boolean),
  /** Kept for the first instance of a component in each commit. */
  redone: optional(array(redone)),
  /** Of a mount that replaced the same code under a type not seen before: the ids of the components above it. */
  holders: optional(array(count)),
  avoidable: boolean,
  findings: array(finding),
  /** The findings that it would have had, but that its output, or that of another instance, differed. */
  refuted: optional(array(finding)),
  /** Its component has drawn something else from the same inputs. */
  impure: optional(boolean),
  /** A mount that differs from what it replaced only in its key, which is made from a state or a prop. */
  reset: optional(boolean),
  origins: optional(array(origin)),
  /** An effect put a prop into a state or store that it reads, or gets a prop from: that prop, the component that made it, and its JSX. */
  copied: optional(object({ name: string, component: count, element: optional(count) })),
  /** Of props, state, contexts and unnamed stores. A named store's are in its timeline entry. */
  values: array(object({ kind: string, name: string, before: value, after: value })),
  /** Milliseconds, where React's build measures them. */
  duration: optional(number),
  /** The id of its row in `triggers`, while updates are traced. */
  trigger: optional(count),
  /** The raw place of its JSX, for a render with findings in a development build. */
  element: optional(count),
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
    /** Its verdicts were checked against the renders' output, which the first release did not do. */
    checked: optional(boolean),
    /** How many alike commits it stands for, itself included. Its counts are those of one, and its times their means. */
    repeats: optional(count),
  }),
  /** Each context that has woken a component, once for each component that provides it. */
  contexts: object({
    id: count,
    component: optional(count),
    /** The raw places of its provider's JSX, and of the calls that read it. */
    element: optional(count),
    calls: array(count),
  }),
  /** A log of the lists that mounted hundreds of rows at once. */
  lists: object({
    id: count,
    commit: count,
    /** That of the rows, unless they are plain elements, and those above them from the nearest up. */
    component: optional(count),
    holders: array(count),
    /** The position of the first row's render in its commit, if that is listed. */
    position: optional(count),
    element: optional(count),
    rows: count,
    /** Estimated from a sample of them. */
    visible: count,
  }),
  /** Totals since the page began, or since they were cleared. */
  components: object({
    id: count,
    name: string,
    minified: boolean,
    /** By React Compiler. */
    compiled: optional(boolean),
    /** The raw place of its definition. */
    source: optional(count),
    renders: count,
    mounts: count,
    /** Renders under which the page changed. */
    changed: optional(count),
    avoidable: count,
    likely: count,
    duration: optional(number),
    /** The raw places of the calls of those hooks that a render names. */
    hooks: optional(array(object({ index: count, at: count }))),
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
    /** `found`, `none`, or `unreadable` for another React than React DOM 18 or 19. */
    react: optional(string),
    /** Renders that were seen but that no row stands for: left out of their commit, or dropped with it. */
    unlisted: optional(count),
    /** Renders that were seen since the page began or the log was cleared, listed or not. */
    seen: optional(count),
    /** Updates that were seen before anybody asked, which have causes but no verdict. */
    unjudged: optional(count),
    /** Renderers on the page whose renders are not listed. */
    otherRenderers: optional(array(string)),
    /** The last pick. `serial` grows with each. */
    picked: optional(object({ component: count, serial: count })),
  }),
}

const toggle = { input: object({ on: boolean }), writes: false }

export const rendersCommands = {
  'renders.pause': toggle,
  'renders.flash': toggle,
  'renders.pick': toggle,
  /** The instance that was picked last, or with a `level` above 0 one of the components around it. */
  'renders.picked': {
    input: object({ level: count }),
    output: object({
      /** The picked one, and then each that is around it. */
      levels: array(object({ component: count, name: string, key: nullable(string) })),
      mounted: boolean,
      /** Its latest that the log lists, newest first. */
      renders: array(object({ commit: count, position: count })),
      /** The ids of its rows in `subscriptions`. */
      subscriptions: array(count),
      /** Those that it reads, each with its `displayName` and the component that provides it. */
      contexts: array(object({ name: optional(string), component: optional(count) })),
    }),
    writes: false,
  },
  'renders.clear': { input: object({}), writes: false },
  /** Outlines all instances of a component, a commit's renders or one of them; with no field, nothing. */
  'renders.outline': {
    input: object({
      component: optional(count),
      commit: optional(count),
      render: optional(count),
      /** Several renders, by their positions in their commits. */
      renders: optional(array(object({ commit: count, positions: array(count) }))),
      /** The picked instance, as in `renders.picked`. */
      level: optional(count),
      /** The real name, for the outline's tag. */
      label: optional(string),
    }),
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
export type OriginRow = Infer<typeof origin>
export type RedoneRow = Infer<typeof redone>
export type RenderRow = Infer<typeof render>
