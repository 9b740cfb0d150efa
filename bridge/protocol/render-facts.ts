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

/** What the page can see to be wrong with one render. The rule of the same id words it, and finds its cure. */
export type Symptom =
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
