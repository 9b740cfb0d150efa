import { hasDevtools, register } from '../../probe/probe.ts'
import type { StorePart } from '../../probe/types.ts'
import type { Change } from '../data/change.ts'
import { WHOLE } from '../data/container-proxy.ts'
import { OBJECT, isInstance, kindOf } from '../data/container.ts'
import { parsePath, readPath, type Keys } from '../data/path.ts'
import { setPath } from '../data/set-path.ts'
import { current, unwrapDeep } from '../data/unwrap.ts'
import { activeTracker, onlyReading, readSource, untracked } from '../tracking/active-tracker.ts'
import { addCleanup, inScope, runCleanups } from '../tracking/cleanups.ts'
import { Computed } from '../tracking/computed.ts'
import { refuseWrite } from '../tracking/read-proxy.ts'
import { readableOf } from '../tracking/readable.ts'
import { TrackedSelector, resolvePath, type Selector } from '../tracking/selector.ts'
import { Watcher } from '../tracking/watcher.ts'
import { callAction, newCall } from './action.ts'
import { Call } from './call.ts'
import { checkMembers } from './development-checks.ts'
import { partOf } from './devtools-part.ts'
import { takeOver } from './hot-reload.ts'
import { addToRegistry } from './registry.ts'
import { StoreCore, type Action } from './store-core.ts'
import type { ComputedValues, Empty, Middleware, Store, StoreDefinition, WatchOptions } from './types.ts'

type Definition = StoreDefinition<object, unknown, unknown>

function checkState(name: string, state: unknown): asserts state is object {
  if (kindOf(state) !== OBJECT)
    throw new TypeError(`storelens: the state of ${name} has to be a plain object.`)
}

function createCore(name: string, definition: Definition): [core: StoreCore, state: object] {
  if (process.env.NODE_ENV !== 'production' && (typeof name !== 'string' || !definition)) {
    throw new TypeError(
      "storelens: createStore takes a name and a definition: createStore('cart', { state }).",
    )
  }
  const { state } = definition
  const initial = untracked(() => unwrapDeep<unknown>(typeof state === 'function' ? state() : state))
  checkState(name, initial)
  const core = new StoreCore(name, definition, initial)
  const { root } = new Call(core, 'assign')

  const members = (group: unknown): [string, Action][] => Object.entries(group ?? {})
  if (process.env.NODE_ENV !== 'production')
    checkMembers(name, initial, [...members(definition.computed), ...members(definition.actions)])
  for (const [key, getter] of members(definition.computed))
    core.computed.set(key, new Computed(key, () => getter.call(root)))
  for (const [key, action] of members(definition.actions)) core.actions.set(key, action)
  core.part = hasDevtools ? partOf(core) : ({ kind: 'store' } as StorePart)
  return [core, root]
}

/** The members of a store, but for `ready`. */
function membersOf(core: StoreCore, state: object, dispose: () => void): object {
  const { name, attached } = core
  const dispatch = (key: string, ...args: unknown[]): unknown =>
    callAction(core, key, core.actionNamed(key), args)
  const bound = [...core.actions.keys()].map((key) => [key, (...args: unknown[]) => dispatch(key, ...args)])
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
    state,
    actions: Object.fromEntries(bound),
    ...readableOf(core, attached),
    getInitialState: () => core.initial,

    setState: (given: unknown, replaceAll?: boolean) =>
      replace('setState', (state) => {
        const part = unwrapDeep<unknown>(typeof given === 'function' ? given(state) : given, state)
        if (part === undefined) return state
        checkState(name, part)
        for (const key of core.computed.keys())
          if (Object.hasOwn(part, key as string)) core.assertWritable(key)
        core.observer?.setState(part, given)
        return replaceAll ? part : { ...state, ...part }
      }),

    dispatch,

    update: (recipe: (draft: object) => unknown, label = 'update') =>
      void callAction(
        core,
        label,
        function (this: unknown) {
          const result = recipe(this as object)
          return isInstance(result, Promise) ? result : undefined
        },
        [],
      ),

    get(path: string | Keys): unknown {
      const [source, keys] = resolvePath(core, path)
      activeTracker?.noteAt(source, keys, WHOLE)
      if (!activeTracker) return readPath(readSource(source), keys)
      return activeTracker.expose(readPath(activeTracker.valueOf(source), keys))
    },

    set(path: string | Keys, value: unknown): void {
      const keys = parsePath(path)
      core.assertWritable(keys[0])
      core.assertAlive('set')
      if (onlyReading()) refuseWrite()
      const call = newCall(core, 'set', [path, current(value)])
      untracked(() => core.transact(call, () => setPath(call.root, keys, value, name)))
    },

    watch(
      select: Selector<unknown> | string | Keys,
      listener: () => void,
      options?: WatchOptions<unknown>,
    ): () => void {
      const watcher = new Watcher()
      watcher.watch(new TrackedSelector(core, select, options), listener)
      const stop = addCleanup(() => watcher.stop(), attached)
      if (options?.immediate) watcher.tellNow()
      return stop
    },

    onChange(listener: (change: Change) => void): () => void {
      const entry = { listener }
      core.changeListeners.add(entry)
      return addCleanup(() => core.changeListeners.delete(entry), attached)
    },

    use(middleware: Middleware): () => void {
      const own: Middleware = (call, next) => middleware(call, next)
      core.middleware = [...core.middleware, own]
      return addCleanup(() => (core.middleware = core.middleware.filter((other) => other !== own)), attached)
    },

    reset: () => replace('reset', () => (core.observer?.reset(), core.initial)),
    dispose,
  }
}

/** A store that is not `listed` is known to the devtools, but not to `getStore` and `onStore`. */
export function buildStore<State extends object, Getters, Actions>(
  name: string,
  definition: StoreDefinition<State, Getters, Actions>,
  { listed = true } = {},
): Store<State, ComputedValues<Getters>, Actions> {
  const [core, state] = createCore(name, definition as Definition)
  const dispose = addCleanup(() => {
    core.flush()
    runCleanups(core.attached)
    core.closed = !core.staysWritable
  })
  let start!: (init: unknown) => void
  const ready = new Promise((resolve) => (start = resolve)).then(() => {})
  core.store = { ...membersOf(core, state, dispose), ready } as Store

  const reloaded = process.env.NODE_ENV !== 'production' && definition.hot && takeOver(core, definition.hot)
  if (hasDevtools) core.onDispose(register(core.part))
  if (listed) addToRegistry(core)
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
