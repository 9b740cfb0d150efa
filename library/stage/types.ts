import type { ArgumentsOf, CheckedPaths, Empty, PathInput, Store, WithState } from '../core/internal.ts'

export type Condition<View> = boolean | ((staged: View) => boolean)

/** The options of `run`. `View` is the staged state with its computed values. */
export interface RunOptions<View> {
  /** A boolean, or a test that is made before each repetition. */
  when?: Condition<View>
  /** How often to run the action. The default is 1. */
  times?: number
}

/** The options of `apply`. */
export interface ApplyOptions<View, Paths> {
  /** Applies only what was staged at or below these paths. The rest stays staged. */
  paths?: Paths
  /** A boolean, or a test of the staged state. When it fails, everything stays staged. */
  when?: Condition<View>
}

/** What `stage` returns: a store whose writes stay virtual until they are applied. */
export interface Stage<State extends object = object, Computed = Empty, Actions = Empty> extends Store<
  State,
  Computed,
  Actions
> {
  /** Runs an action on the staged state, and returns the stage. For an async action's result, use `actions`. */
  run<Name extends keyof Actions & string>(
    name: Name,
    ...rest: [] extends ArgumentsOf<Actions[Name]>
      ? [args?: ArgumentsOf<Actions[Name]>, options?: RunOptions<State & Computed>]
      : [args: ArgumentsOf<Actions[Name]>, options?: RunOptions<State & Computed>]
  ): this
  /** Commits what was staged to the store, as one change. Says whether that changed the store. */
  apply<Known, const Paths extends readonly PathInput[]>(
    this: WithState<Known>,
    options?: ApplyOptions<State & Computed, CheckedPaths<Known, Paths>>,
  ): boolean
  apply<const Paths extends readonly PathInput[]>(
    options?: ApplyOptions<State & Computed, CheckedPaths<State, Paths>>,
  ): boolean
  /** Drops what was staged. */
  discard(): void
}
