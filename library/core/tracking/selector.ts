import { childOf, keysOf, kindOf, sameOrder, shallowEqual, type Container } from '../data/container.ts'
import { parsePath, readPath, type Keys } from '../data/path.ts'
import { current, handlerOf } from '../data/unwrap.ts'
import { readSource, track } from './active-tracker.ts'
import { Dependency, anyChanged, type Source } from './dependency.ts'
import type { ReadProxy } from './read-proxy.ts'
import { ReadTracker } from './read-tracker.ts'
import { SmallMap } from './small-map.ts'

export type Selector<Value> = (state: never) => Value

/** How a selected value is compared and tracked. */
export interface SelectOptions<Value> {
  /** Decides whether the value has changed. The default compares one level deep. */
  equals?: (a: Value, b: Value) => boolean
  /** With `false`, the selector runs after every change instead of only when something it read changes. */
  track?: boolean
}

/** How many runs on proxies a selector gets before it depends on the whole store. */
const MAX_LEARNING_RUNS = 3
const MAX_RESULT_DEPTH = 6

const selectables = new WeakMap<object, { source: Source; selectable: object }>()

/** What a selector is given: the state, with the computed values as getters that are not listed. */
function selectable(source: Source, state: unknown): unknown {
  if (!source.computed?.size) return state
  let entry = selectables.get(state as object)
  if (entry?.source !== source) {
    selectables.set(state as object, (entry = { source, selectable: { ...(state as object) } }))
    for (const [name, computed] of source.computed) {
      Object.defineProperty(entry.selectable, name as string, { get: () => readSource(computed) })
    }
  }
  return entry.selectable
}

/** A path that starts with the name of a computed value goes on inside that value. */
export function resolvePath(source: Source, path: string | Keys): [Source, Keys] {
  const keys = parsePath(path)
  const computed = source.computed?.get(keys[0])
  return computed ? [computed, keys.slice(1)] : [source, keys]
}

/**
 * Proxies live only while a selector runs. When a full collection finds none, V8 drops the code that it compiled for
 * them, and the next large mount is much slower (docs/benchmarks.md). So one is kept, which belongs to no store.
 */
const keptProxy = /* @__PURE__ */ new Set<ReadProxy>()

/** The value of a selector or a path, and what that depends on. With no source, the selector reads stores itself. */
export class TrackedSelector<Value> {
  /** The value of the last run that did not throw. */
  value!: Value
  #hasValue = false
  #failure?: { error: unknown }
  #found?: Dependency[]
  #learnt = false

  constructor(
    protected readonly source: Source | undefined,
    protected readonly select: Selector<Value> | string | Keys,
    protected readonly options?: SelectOptions<Value>,
    private readonly server = false,
  ) {}

  /** Keeps another selector's value for as long as ours equals it. */
  keepValueOf(other: TrackedSelector<Value> | undefined): this {
    if (other && other.#hasValue) [this.value, this.#hasValue] = [other.value, true]
    return this
  }

  get(): Value {
    if (!this.#found || anyChanged(this.#found)) this.#run()
    if (this.#failure) throw this.#failure.error
    return this.value
  }

  /** What the last `get` depends on. */
  subscribedTo(): Dependency[] {
    const { select } = this
    if (!this.#learnt && !this.#failure && typeof select === 'function' && this.options?.track !== false) {
      this.#learnt = true
      this.#found = learnPaths(this.source, select, this.#result) ?? this.#found
    }
    return this.#found!
  }

  /** The last run's own result, which `value` may only be equal to. */
  #result: unknown

  #run(): void {
    const { source, select } = this
    const tracker = new ReadTracker('bare')
    tracker.server = this.server
    this.#found = this.#failure = undefined
    this.#learnt = false
    try {
      if (typeof select === 'function') {
        const state = source && selectable(source, tracker.valueOf(source))
        this.#result = track(tracker, () => select(state as never))
      } else {
        const [holder, keys] = resolvePath(source!, select)
        const root = tracker.valueOf(holder)
        this.#result = readPath(root, keys)
        this.#found = [new Dependency(holder, keys, root)]
      }
      const value = this.#result as Value
      if (!this.#hasValue || !(this.options?.equals ?? shallowEqual)(this.value, value)) this.value = value
      this.#hasValue = true
    } catch (error) {
      this.#failure = { error }
    }
    this.#found ??= tracker.dependencies()
  }
}

/**
 * Runs a selector on proxies to learn its paths, or gives `undefined` where they cannot be trusted. An object that
 * it took but did not look into may have been compared, so it is run again with that object itself.
 */
function learnPaths(
  source: Source | undefined,
  select: Selector<unknown>,
  real: unknown,
): Dependency[] | undefined {
  if (!keptProxy.size) keptProxy.add(new ReadTracker('learn').proxyOf({}))
  const bare = new SmallMap<unknown, true>().set(real, true)
  for (let runs = 0; runs < MAX_LEARNING_RUNS; runs++) {
    const proxies = new SmallMap<object, ReadProxy>()
    const tracker = new ReadTracker('learn', proxies)
    tracker.bare = bare
    let result: unknown
    try {
      result = track(tracker, () => select((source && tracker.enter(source)) as never))
    } catch {
      // No result can agree with this one.
      result = proxies
    }
    const known = bare.size
    const root = source && tracker.roots.get(source)
    proxies.forEach((handler, data) => {
      // Beside its computed values, the state itself need not have been read.
      if (!handler.opened && (data !== root || tracker.roots.size === 1)) bare.set(data, true)
    })
    if (bare.size === known) return agrees(real, result, 0) ? tracker.dependencies() : undefined
  }
  return undefined
}

/** Whether a run on proxies gave the real result. The proxies in it become dependencies in whole. */
function agrees(real: unknown, tracked: unknown, depth: number): boolean {
  if (Object.is(real, tracked)) return true
  if (handlerOf(tracked)) return current(tracked) === real
  const kind = kindOf(real)
  if (!kind || kind !== kindOf(tracked) || depth > MAX_RESULT_DEPTH) return false
  const keys = keysOf(real as Container)
  return (
    sameOrder(keys, keysOf(tracked as Container)) &&
    keys.every((key) =>
      agrees(childOf(real as Container, key), childOf(tracked as Container, key), depth + 1),
    )
  )
}
