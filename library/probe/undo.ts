import type { Patch } from '../core/data/patch.ts'
import type { Keys } from '../core/data/path.ts'
import type { StorePart } from './types.ts'

/** A step is the same object for as long as the history holds it. */
export interface StepInfo {
  readonly label: string
  readonly time?: number
  /** What the step did, oldest first. It is read only when somebody looks, so it may be a getter. */
  readonly patches: readonly Patch[]
  /** Why the step no longer applies. */
  readonly refused?: string
  /** The step is still collecting changes. */
  readonly open?: boolean
}

export interface UndoPart {
  readonly kind: 'undo'
  readonly store: StorePart
  /** The tracked paths. `[[]]` is the whole state. */
  readonly paths: readonly Keys[]
  readonly limit?: number
  /** Both lists are in the order in which the steps were made. `refused` is why the last move stopped. */
  history(): { past: readonly StepInfo[]; future: readonly StepInfo[]; paused?: boolean; refused?: string }
  /** Undoes or redoes until `index` steps are in the past. */
  jump(index: number): unknown
  clear?(): void
  checkpoints?(): readonly { name: string; time: number; state: unknown }[]
  restore?(name: string): unknown
}

declare module './types.ts' {
  interface Parts {
    undo: UndoPart
  }
  interface ProbeEvents {
    /** The steps or the checkpoints have changed. */
    undo: { part: UndoPart }
  }
}
