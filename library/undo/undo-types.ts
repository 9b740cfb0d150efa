import type { Change, CheckedPaths, PathInput, Readable } from '../core/internal.ts'
import type { HistoryStorageOptions } from './stored-history.ts'

/** The options of `undoable`. */
export interface UndoOptions<State = object, Paths extends readonly PathInput[] = readonly PathInput[]> {
  /** What to track. The default is the whole state. */
  paths?: CheckedPaths<State, Paths>
  /** The actions that make no step, by name, or a test of each change. */
  ignore?: readonly string[] | ((change: Change<State>) => boolean)
  /** How many steps can be undone. The default is 100. */
  limit?: number
  /** Only `commit` makes a step. */
  manual?: boolean
  /** A change that follows another within this many milliseconds joins its step. */
  groupMs?: number
  /** Keeps the steps and checkpoints across reloads. The state itself needs `persist`. */
  persist?: boolean | HistoryStorageOptions
}

/** One step of a history. */
export interface UndoStep {
  /** The name of the action that began it, or the label given to `group` or `commit`. */
  readonly label: string
  readonly time: number
  /** Why the step no longer applies, if it does not. */
  readonly refused: string | undefined
}

/** The state of an `undoable` handle. */
export interface UndoState {
  readonly canUndo: boolean
  readonly canRedo: boolean
  /** Oldest first: `undo` takes the last. */
  readonly past: readonly UndoStep[]
  /** In the order in which they were made: `redo` takes the first. */
  readonly future: readonly UndoStep[]
  /** The names of the checkpoints. */
  readonly checkpoints: readonly string[]
  /** Why the last undo, redo or jump was refused, or why the history could not be stored. */
  readonly error: Error | undefined
}

/** What `undoable` returns. */
export interface UndoHandle extends Readable<UndoState> {
  /** Takes back the last step, and says whether it did. A step that no longer applies is dropped, and `error` says why. */
  undo(this: void): boolean
  /** Makes the next step again, and says whether it did. */
  redo(this: void): boolean
  /** Undoes or redoes, as one change, until `index` steps are in the past. It stops at a step that is refused. */
  jump(this: void, index: number): boolean
  /** Forgets all steps. The state and the checkpoints stay. */
  clear(this: void): void
  /** Makes one step of all that changes until `fn` returns, or until its promise settles. */
  group<Result>(this: void, fn: () => Result, label?: string): Result
  /** All that changes from here to `resume` is one step. */
  pause(this: void): void
  resume(this: void): void
  /** Ends the step that is being made. With `manual`, this is what makes a step. */
  commit(this: void, label?: string): void
  /** Keeps the tracked state under a name. */
  save(this: void, name: string): void
  /** Goes back to a checkpoint, as a step that can be undone. */
  restore(this: void, name: string): void
  forget(this: void, name: string): void
  /** Forgets all steps and checkpoints, and removes a stored history with its backups. */
  erase(this: void): Promise<void>
  /** Resolves when a stored history has been taken in. */
  readonly ready: Promise<void>
  /** Resolves when a stored history is written, and rejects if it could not be. */
  flush(this: void): Promise<void>
  /** Stops tracking. After it, nothing can be undone or redone. */
  stop(this: void): void
}
