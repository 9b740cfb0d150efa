import type { Change } from '../data/change.ts'
import type { CheckedPath, PathInput, ValueAt, WithState, WithValues } from '../data/path-types.ts'
import type { Readable } from '../tracking/readable.ts'
import type { SelectOptions } from '../tracking/selector.ts'

/** The options of `store.watch`. */
export interface WatchOptions<Value> extends SelectOptions<Value> {
  /** Also calls the listener now, with the current value as both arguments. */
  immediate?: boolean
}

/** The action that a middleware wraps. */
export interface ActionCall<Target = Store> {
  readonly store: Target
  readonly name: string
  readonly args: readonly unknown[]
}

/** Wraps every action of a store: `next` runs the action and returns what it returns. */
export type Middleware<Target = Store> = (call: ActionCall<Target>, next: () => unknown) => unknown

export type Empty = Record<never, never>

/** The values of a definition's `computed` functions, by name. */
export type ComputedValues<Getters> = {
  readonly [Name in keyof Getters]: Getters[Name] extends () => infer Value ? Value : never
}
export type ArgumentsOf<Action> = Action extends (...args: infer Args) => unknown ? Args : never
export type ResultOf<Action> = Action extends (...args: never) => infer Result ? Result : never

/** What `createStore` takes. */
export interface StoreDefinition<State, Getters, Actions> {
  /** The initial state, a plain object, or a function that returns it. */
  state: State | (() => State)
  /** Cached values. `this` is the state and the other computed values, read-only. */
  computed?: Getters & ThisType<Readonly<State> & ComputedValues<Getters>>
  /** `this` is the writable state, the computed values and the other actions. */
  actions?: Actions & ThisType<State & ComputedValues<Getters> & Actions>
  /** Runs once as an action named `init`; `store.ready` resolves after it. */
  init?(): unknown
  /** Keeps the state when the store's module is reloaded in development: `true`, or under Vite `import.meta.hot`. */
  hot?: boolean | { readonly data: Record<string, unknown> }
}

/** A store. `Computed` is its computed values by name, and `Actions` its actions. */
export interface Store<
  State extends object = object,
  Computed = Empty,
  Actions = Empty,
> extends Readable<State> {
  readonly name: string
  /** A live view, computed values included, that can be written at any depth. */
  readonly state: State & Computed
  /** The actions, stable and bound. */
  readonly actions: Actions
  /** Resolves after `init`, and rejects if it fails. */
  readonly ready: Promise<void>
  /** The state that the store began with. */
  getInitialState(): State
  /** Merges top-level keys into the state, or with `replace` swaps all of it. `undefined` does nothing. */
  setState(
    partial: Partial<State> | undefined | ((state: State) => Partial<State> | undefined),
    replace?: false,
  ): void
  setState(state: State | ((state: State) => State), replace: true): void
  /** Runs an action by its name. */
  dispatch<Name extends keyof Actions & string>(
    name: Name,
    ...args: ArgumentsOf<Actions[Name]>
  ): ResultOf<Actions[Name]>
  /** Runs an unnamed action on the writable state. */
  update(recipe: (draft: State & Computed) => unknown, label?: string): void
  /** The value at a path, or `undefined` where the path is missing. */
  get<Known, const P extends PathInput>(
    this: WithValues<Known>,
    path: CheckedPath<Known, P>,
  ): ValueAt<Known, P>
  get<const P extends PathInput>(path: CheckedPath<State & Computed, P>): ValueAt<State & Computed, P>
  /** Writes the value at a path, and creates missing parents. */
  set<Known, const P extends PathInput>(
    this: WithState<Known>,
    path: CheckedPath<Known, P>,
    value: NoInfer<ValueAt<Known, P, never>>,
  ): void
  set<const P extends PathInput>(path: CheckedPath<State, P>, value: NoInfer<ValueAt<State, P, never>>): void
  /** Calls `listener` whenever the selected value changes. Returns the function that stops it. */
  watch<Value>(
    selector: (state: State & Computed) => Value,
    listener: (value: Value, previous: Value) => void,
    options?: WatchOptions<Value>,
  ): () => void
  watch<Known, const P extends PathInput>(
    this: WithValues<Known>,
    path: CheckedPath<Known, P>,
    listener: (value: ValueAt<Known, P>, previous: ValueAt<Known, P>) => void,
    options?: WatchOptions<ValueAt<Known, P>>,
  ): () => void
  // TypeScript prints each overload that fails, but of more than three only the last. This one keeps the error short.
  watch<const P extends readonly unknown[]>(
    path: CheckedPath<State & Computed, P>,
    listener: (value: ValueAt<State & Computed, P>, previous: ValueAt<State & Computed, P>) => void,
    options?: WatchOptions<ValueAt<State & Computed, P>>,
  ): () => void
  watch<const P extends PathInput>(
    path: CheckedPath<State & Computed, P>,
    listener: (value: ValueAt<State & Computed, P>, previous: ValueAt<State & Computed, P>) => void,
    options?: WatchOptions<ValueAt<State & Computed, P>>,
  ): () => void
  /** Calls `listener` with each change. Returns the function that stops it. */
  onChange(listener: (change: Change<State>) => void): () => void
  /** Wraps every action. The first one added is outermost. Returns the function that removes it. */
  use(middleware: Middleware<Store<State, Computed, Actions>>): () => void
  /** Goes back to the initial state. */
  reset(this: void): void
  /** Ends the store and all that is attached to it. It can still be read; a write throws. */
  dispose(this: void): void
}

/** A store and no other readable, by its state. */
export type StoreWith<Known> = WithState<Known> & AnyStore
export type AnyStore = Readable<unknown> & Pick<Store, 'name' | 'ready' | 'dispose'>
