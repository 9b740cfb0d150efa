/** One reason for a render. */
export type Cause =
  | { kind: 'mount' }
  /** `paths` are the changed paths that reached this component. */
  | { kind: 'store'; store: string; action: string; paths: string[] }
  | { kind: 'props'; names: string[] }
  /** `hook` counts the component's `useState` and `useReducer` calls from 0. A class's state is 0. */
  | { kind: 'state'; hook: number }
  | { kind: 'context'; name: string }
  /** A store that cannot be named. */
  | { kind: 'external' }
  /** `forceUpdate`, a deferred value, or a state update that changed nothing. */
  | { kind: 'self' }
  /** Given only when nothing else changed. */
  | { kind: 'parent'; component: string }

/** One committed render of one component. */
export interface Render {
  component: string
  key: string | null
  causes: Cause[]
  /** Every input of the render was certainly equal in value to the last one's, and so was its output. */
  avoidable: boolean
  /** The cure. A render that is only likely to be avoidable has this alone. */
  advice?: string
}

/** The kinds of waste. `bridge/protocol/render-advice.ts` has the cure for each. */
export type Fault =
  | 'equal-prop'
  | 'equal-children'
  | 'new-function'
  | 'parent'
  | 'context'
  | 'equal-write'
  | 'fresh-selection'
  | 'wide-subscription'
  | 'whole-store'
  | 'equal-state'
  | 'idle-update'
  | 'remount'
  | 'changing-key'

/** Why a render was, or is likely to have been, wasted. */
export interface Finding {
  fault: Fault
  /** The props, the context, the parent, or the store followed by the action and the paths. */
  names: string[]
  /** Equality cannot be known. */
  likely: boolean
  /** The cure alone would not be enough: the component follows its parent as well, and is not memoised. */
  unmemoised?: boolean
  /** React Compiler has compiled the component or its parent. */
  compiled?: boolean
  /** A prop or a context whose content can change in place, or `''` for an effect that may need each render. */
  doubt?: string
  /** Of a store. */
  library?: string
}
