import {
  Dependency,
  ReadProxy,
  ReadTracker,
  childOf,
  valueOrError,
  type Container,
  type Source,
} from '../core/internal.ts'
import type { HookSubscription, RenderReads } from './hook-subscription.ts'
import { warnOfOldValue } from './old-value-warning.ts'

const HYDRATING = -1

/** The top of the view. An event handler that reads it after the render gets the present value, not the rendered one. */
class TopProxy extends ReadProxy {
  live?: Source

  override unwrap(): Container {
    const rendered = super.unwrap()
    return this.live ? (this.live.current() as Container) : rendered
  }

  protected override child(key: unknown): unknown {
    const state = this.live ? (this.live.current() as Container) : this.data
    return this.tracker.expose(childOf(state, key))
  }
}

/**
 * What the views of one hook share from render to render. Reads below the top are kept here for as long as their
 * object is in use: a memoised child that was handed the object does not read it again, and still has to follow it.
 */
class LastingReads extends ReadTracker {
  count = 0
  changes = 0
  /** The view of the last render, which may have suspended instead of committing. */
  newest?: TrackedView

  constructor(hook: HookSubscription) {
    super('read', new WeakMap())
    let waiting = false
    this.onRead = (data, read) => {
      if (process.env.NODE_ENV !== 'production' && hook.rendered === this.newest) {
        const top = this.newest?.top
        if (top?.live && data && data !== top.data)
          warnOfOldValue(top.live, top.data, this.newest!, data, read)
      }
      this.count++
      if (waiting) return
      waiting = true
      queueMicrotask(() => {
        waiting = false
        hook.catchUp()
      })
    }
  }
}

/** What one render read from `useStore(store)`. Its value is a number that goes up whenever any of that changes. */
export class TrackedView extends ReadTracker implements RenderReads<number> {
  readonly isView = true
  readonly #source: Source
  readonly #lasting: LastingReads
  readonly #firstVersion: number
  #version: number
  top?: TopProxy
  #found: Dependency[] = []
  #foundAt = -1
  /** Once something has changed: the values from which the next change is measured. */
  #changedTo?: Map<Source, unknown>

  constructor(source: Source, hook: HookSubscription) {
    super('read')
    const last = hook.rendered instanceof TrackedView ? hook.rendered : undefined
    const lasting = (this.#lasting = last ? last.#lasting : new LastingReads(hook))
    this.#source = source
    this.#version = this.#firstVersion = last?.get() ?? 0
    lasting.newest = this
    this.onRead = lasting.onRead
    this.proxies = {
      get: (data) => (data === this.top?.data ? this.top : lasting.proxies!.get(data)),
      set: (data, handler) => lasting.proxies!.set(data, handler),
    }
  }

  /** While the store has not changed, a render gets the same view again, so it can be an effect's dependency. */
  static after(hook: HookSubscription, source: Source): TrackedView {
    const last = hook.rendered
    const serves =
      last instanceof TrackedView && last.#source === source && source.current() === last.top?.data
    if (!serves || last.get() !== last.#firstVersion) return new TrackedView(source, hook)
    return (last.#lasting.newest = last)
  }

  override proxyOf(data: Container): ReadProxy {
    return data === this.top?.data ? this.top : this.#lasting.proxyOf(data)
  }

  readonly getSnapshot = this.get.bind(this)
  readonly getServerSnapshot = (): number => HYDRATING

  view(snapshot: number): object {
    if (this.top?.live) return this.top.proxy
    this.server = snapshot === HYDRATING
    this.top = new TopProxy(this.valueOf(this.#source) as Container, this)
    this.top.computed = this.#source.computed
    return this.top.proxy
  }

  goLive(): void {
    this.top!.live = this.#source
    this.server = false
  }

  /** A render that has suspended is tried again only if this goes on changing, also for what that render read. */
  get(): number {
    if (this.#own().some((dependency) => dependency.differsIn(valueOrError(dependency.source)))) {
      this.#version = ++this.#lasting.changes
      this.#changedTo = new Map(this.#found.map(({ source }) => [source, valueOrError(source)]))
      this.#foundAt = -1
    }
    const { newest } = this.#lasting
    return newest === this || !this.top?.live ? this.#version : Math.max(this.#version, newest!.get())
  }

  subscribedTo(): Dependency[] {
    const { newest } = this.#lasting
    if (newest === this) return this.#own()
    // A subscriber can file each dependency only once, so these are copies.
    return [...this.#own(), ...newest!.#own()].map(
      ({ source, path, keysOnly }) => new Dependency(source, path, valueOrError(source), keysOnly),
    )
  }

  #own(): Dependency[] {
    if (this.#foundAt !== this.#lasting.count) this.#found = this.dependencies(Infinity, this.#changedTo)
    this.#foundAt = this.#lasting.count
    return this.#found
  }
}
