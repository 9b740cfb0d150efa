import { register } from '../probe/probe.ts'
import { Call, callAction, type Action } from './action.ts'
import { Computed } from './computed.ts'
import { OBJECT, kindOf } from './container.ts'
import { WHOLE } from './facade.ts'
import { takeOver } from './hot-reload.ts'
import { parsePath, readPath, type Keys } from './path.ts'
import { deepPlain, plain } from './plain.ts'
import { readableOf } from './readable.ts'
import { refuseWrite } from './reader.ts'
import { list } from './registry.ts'
import { adopt, inScope, stopAll } from './scope.ts'
import { Selection, resolvePath, type Selector } from './selection.ts'
import { setPath } from './set-path.ts'
import { makeSpecimens } from './specimens.ts'
import { StoreCore } from './store-core.ts'
import { partOf } from './store-part.ts'
import { onlyReading, recording, untracked } from './tracking.ts'
import type {
  Change,
  ComputedValues,
  Empty,
  Middleware,
  Store,
  StoreDefinition,
  WatchOptions,
} from './types.ts'
import { Watcher } from './watch.ts'

type Definition = StoreDefinition<object, unknown, unknown>

function checkState(name: string, state: unknown): asserts state is object {
  if (kindOf(state) !== OBJECT)
    throw new TypeError(`storelens: the state of ${name} has to be a plain object.`)
}

function createCore(name: string, definition: Definition): StoreCore {
  if (typeof name !== 'string' || !definition) {
    throw new TypeError(
      "storelens: createStore takes a name and a definition: createStore('cart', { state }).",
    )
  }
  const { state } = definition
  const initial = untracked(() => deepPlain<unknown>(typeof state === 'function' ? state() : state))
  checkState(name, initial)
  const core = new StoreCore(name, definition, initial)
  StoreCore.specimens ??= makeSpecimens()

  const members = (group: unknown): [string, Action][] =>
    Object.entries(group ?? {}).map(([key, member]) => {
      const taken = Object.hasOwn(initial, key) || core.computed.has(key)
      if (!taken && typeof member === 'function') return [key, member as Action]
      const fault = taken
        ? 'is defined twice among its state, computed values and actions'
        : 'is not a function'
      throw new TypeError(`storelens: ${name}.${key} ${fault}.`)
    })
  for (const [key, getter] of members(definition.computed)) {
    core.computed.set(key, new Computed(key, () => getter.call(core.assignment.root)))
  }
  for (const [key, action] of members(definition.actions)) core.actions.set(key, action)
  core.part = partOf(core)
  return core
}

/** The members of a store, but for `ready`. */
function membersOf(core: StoreCore, dispose: () => void): object {
  const { name, attached } = core
  const bound = [...core.actions].map(([key, action]) => [
    key,
    (...args: unknown[]) => callAction(core, key, action, args),
  ])
  const replace = (action: string, next: (state: object) => unknown): void => {
    core.assertAlive(action)
    if (onlyReading()) refuseWrite()
    untracked(() => {
      const state = next(core.present())
      checkState(name, state)
      core.replace(state, { action })
    })
  }

  return {
    name,
    state: core.assignment.root,
    actions: Object.fromEntries(bound),
    ...readableOf(core, attached),
    getInitialState: () => core.initial,

    setState: (given: unknown, replaceAll?: boolean) =>
      replace('setState', (state) => {
        const part = deepPlain<unknown>(typeof given === 'function' ? given(state) : given, state)
        if (part === undefined) return state
        checkState(name, part)
        for (const key of core.computed.keys())
          if (Object.hasOwn(part, key as string)) core.assertWritable(key)
        return replaceAll ? part : { ...state, ...part }
      }),

    dispatch(key: string, ...args: unknown[]): unknown {
      const action = core.actions.get(key)
      if (action) return callAction(core, key, action, args)
      const names = [...core.actions.keys()].join(', ').replace(/, (?!.*, )/, ' and ')
      throw new Error(
        `storelens: ${name} has no action "${key}". ${names ? `Its actions are ${names}` : 'It has none'}.`,
      )
    },

    update: (recipe: (draft: object) => unknown, label = 'update') =>
      void callAction(
        core,
        label,
        function (this: unknown) {
          const result = recipe(this as object)
          return result instanceof Promise ? result : undefined
        },
        [],
      ),

    get(path: string | Keys): unknown {
      const [source, keys] = resolvePath(core, path)
      recording?.noteAt(source, keys, WHOLE)
      if (!recording) return readPath(source.current(), keys)
      return recording.expose(readPath(recording.valueOf(source), keys))
    },

    set(path: string | Keys, value: unknown): void {
      const keys = parsePath(path)
      core.assertWritable(keys[0])
      core.assertAlive('set')
      if (onlyReading()) refuseWrite()
      const call = new Call(core, 'set', [path, plain(value)])
      untracked(() => core.transact(call, () => setPath(call.root, keys, value, name)))
    },

    watch(
      select: Selector<unknown> | string | Keys,
      listener: () => void,
      options?: WatchOptions<unknown>,
    ): () => void {
      const watcher = new Watcher()
      watcher.watch(new Selection(core, select, options), listener)
      const stop = adopt(() => watcher.stop(), attached)
      if (options?.immediate) watcher.tellNow()
      return stop
    },

    onChange(listener: (change: Change) => void): () => void {
      const entry = { listener }
      core.changeListeners.add(entry)
      return adopt(() => core.changeListeners.delete(entry), attached)
    },

    use(middleware: Middleware): () => void {
      const own: Middleware = (call, next) => middleware(call, next)
      core.middleware = [...core.middleware, own]
      return adopt(() => (core.middleware = core.middleware.filter((other) => other !== own)), attached)
    },

    reset: () => replace('reset', () => core.initial),
    dispose,
  }
}

/** A store that is not `listed` is known to the devtools, but not to `getStore` and `onStore`. */
export function buildStore<State extends object, Getters, Actions>(
  name: string,
  definition: StoreDefinition<State, Getters, Actions>,
  { listed = true } = {},
): Store<State, ComputedValues<Getters>, Actions> {
  const core = createCore(name, definition as Definition)
  const dispose = adopt(() => {
    core.flush()
    stopAll(core.attached)
    core.closed = !core.staysWritable
  })
  let start!: (init: unknown) => void
  const ready = new Promise((resolve) => (start = resolve)).then(() => {})
  core.store = { ...membersOf(core, dispose), ready } as Store

  const reloaded =
    process.env.NODE_ENV !== 'production' && definition.hot && takeOver(core, definition.hot.data)
  core.onDispose(register(core.part))
  if (listed) list(core)
  const init = !reloaded && (definition.init as Action | undefined)
  // What `init` starts ends with the store. Its failure, thrown or rejected, goes to `ready`.
  start(
    init && (async () => inScope(core.attached, () => untracked(() => callAction(core, 'init', init, []))))(),
  )
  return core.store as unknown as Store<State, ComputedValues<Getters>, Actions>
}

/**
 * Makes a store. Its types are inferred from the definition.
 *
 * @example
 * const cart = createStore('cart', {
 *   state: { items: [] as Item[] },
 *   computed: { count() { return this.items.length } },
 *   actions: { add(item: Item) { this.items.push(item) } },
 * })
 */
export function createStore<
  State extends object,
  Getters extends object = Empty,
  Actions extends object = Empty,
>(
  name: string,
  definition: StoreDefinition<State, Getters, Actions> & ThisType<State & ComputedValues<Getters> & Actions>,
): Store<State, ComputedValues<Getters>, Actions> {
  return buildStore(name, definition)
}
