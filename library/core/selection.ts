import { childOf, keysOf, kindOf, sameOrder, shallowEqual, type Container } from './container.ts'
import { Dependency, anyChanged, type Source } from './dependency.ts'
import { parsePath, readPath, type Keys } from './path.ts'
import { deepPlain, standInOf } from './plain.ts'
import type { Reader } from './reader.ts'
import { Recording } from './recording.ts'
import { SmallMap } from './small-map.ts'
import { readSource, track } from './tracking.ts'
import type { SelectOptions } from './types.ts'

export type Selector<Value> = (state: never) => Value

/** How many recording runs a selector gets before it depends on the whole store. */
const MAX_RECORDINGS = 3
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

/** The value of a selector or a path, and what that depends on. With no source, the selector reads stores itself. */
export class Selection<Value> {
  /** The value of the last run that did not throw. */
  value!: Value
  private hasValue = false
  private failure?: { error: unknown }
  private found?: Dependency[]
  private learnt = false

  constructor(
    protected readonly source: Source | undefined,
    protected readonly select: Selector<Value> | string | Keys,
    protected readonly options?: SelectOptions<Value>,
    private readonly server = false,
  ) {}

  /** Keeps another selection's value for as long as ours equals it. */
  succeed(other: Selection<Value> | undefined): this {
    if (other?.hasValue) [this.value, this.hasValue] = [other.value, true]
    return this
  }

  get(): Value {
    if (!this.found || anyChanged(this.found)) this.run()
    if (this.failure) throw this.failure.error
    return this.value
  }

  /** What the last `get` depends on. */
  dependencies(): Dependency[] {
    const { select } = this
    if (!this.learnt && !this.failure && typeof select === 'function' && this.options?.track !== false) {
      this.learnt = true
      this.found = learnPaths(this.source, select, this.result) ?? this.found
    }
    return this.found!
  }

  /** The last run's own result, which `value` may only be equal to. */
  private result: unknown

  private run(): void {
    const { source, select } = this
    const recording = new Recording('bare')
    recording.server = this.server
    this.found = this.failure = undefined
    this.learnt = false
    try {
      if (typeof select === 'function') {
        const state = source && selectable(source, recording.valueOf(source))
        this.result = track(recording, () => select(state as never))
      } else {
        const [holder, keys] = resolvePath(source!, select)
        const root = recording.valueOf(holder)
        this.result = readPath(root, keys)
        this.found = [new Dependency(holder, keys, root)]
      }
      const value = this.result as Value
      if (!this.hasValue || !(this.options?.equals ?? shallowEqual)(this.value, value)) this.value = value
      this.hasValue = true
    } catch (error) {
      this.failure = { error }
    }
    this.found ??= recording.dependencies()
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
  const bare = new SmallMap<unknown, true>().set(real, true)
  for (let runs = 0; runs < MAX_RECORDINGS; runs++) {
    const readers = new SmallMap<object, Reader>()
    const recording = new Recording('learn', readers)
    recording.bare = bare
    let result: unknown
    try {
      result = track(recording, () => select((source && recording.enter(source)) as never))
    } catch {
      // No result can agree with this one.
      result = readers
    }
    const known = bare.size
    const root = source && recording.roots.get(source)
    readers.forEach((reader, data) => {
      // Beside its computed values, the state itself need not have been read.
      if (!reader.opened && (data !== root || recording.roots.size === 1)) bare.set(data, true)
    })
    if (bare.size === known) return agrees(real, result, 0) ? recording.dependencies() : undefined
  }
  return undefined
}

/** Whether a recording run gave the real result. The proxies in it become dependencies in whole. */
function agrees(real: unknown, recorded: unknown, depth: number): boolean {
  if (Object.is(real, recorded)) return true
  if (standInOf(recorded)) return deepPlain(recorded) === real
  const kind = kindOf(real)
  if (!kind || kind !== kindOf(recorded) || depth > MAX_RESULT_DEPTH) return false
  const keys = keysOf(real as Container)
  return (
    sameOrder(keys, keysOf(recorded as Container)) &&
    keys.every((key) =>
      agrees(childOf(real as Container, key), childOf(recorded as Container, key), depth + 1),
    )
  )
}
