import { ContainerProxy, KEYS, WHOLE, WRITTEN, type Method } from '../data/container-proxy.ts'
import { childOf, type Container } from '../data/container.ts'
import { current } from '../data/unwrap.ts'
import type { Source } from './dependency.ts'
import { SmallMap } from './small-map.ts'

/** What a read-only proxy needs from the tracker that made it. */
export interface ProxyOwner {
  readonly mode: string
  /** A proxy for a container, or the value as it is. */
  expose(value: unknown): unknown
  enter(source: Source): unknown
  proxyOf(data: Container): ReadProxy
  /** Told of each read that is new. */
  onRead?(data?: Container, read?: unknown): void
}

export function refuseWrite(): never {
  throw new Error(
    'storelens: this view of the state is read-only. Write in an action, or through store.state.',
  )
}

/** A read-only proxy of one container, which remembers what was read from it. */
export class ReadProxy extends ContainerProxy {
  readKeys?: SmallMap<unknown, true>
  listed = false
  whole = false
  /** Handed out in a way that no path tells of. Where a path leads to it too, the two may have been compared. */
  shared = false
  /** Marks it as seen by one walk over a tracker's reads. */
  visit = 0
  /** On a store's state: its computed values. */
  computed?: Source['computed']

  constructor(
    readonly data: Container,
    protected readonly tracker: ProxyOwner,
  ) {
    super(data)
  }

  get opened(): boolean {
    return this.whole || this.listed || !!this.readKeys
  }

  override get(target: object, name: string | symbol): unknown {
    const computed = this.computed?.get(name)
    return computed ? this.tracker.enter(computed) : super.get(target, name)
  }

  note(key: unknown): void {
    if (this.whole || (key === KEYS ? this.listed : this.readKeys?.has(key))) return
    if (key === WHOLE) this.whole = true
    else if (key === KEYS) this.listed = true
    else if (key === WRITTEN) this.readKeys ??= new SmallMap()
    else (this.readKeys ??= new SmallMap()).set(key, true)
    this.tracker.onRead?.(this.data, key)
  }

  unwrap(): Container {
    this.note(WHOLE)
    return this.data
  }

  protected contents(): Container {
    return this.data
  }

  protected child(key: unknown): unknown {
    const child = childOf(this.data, key)
    const exposed = this.tracker.expose(child)
    if (this.whole && exposed !== child) this.tracker.proxyOf(child as Container).shared = true
    return exposed
  }

  protected put(): never {
    return refuseWrite()
  }

  protected remove(): never {
    return refuseWrite()
  }

  protected arrayMethod(_: unknown, method: Method): Method {
    this.note(WHOLE)
    // The whole array is a dependency now, so a run that only learns paths needs no proxy for each element.
    return this.tracker.mode === 'learn' ? method.bind(this.data) : method
  }

  protected comparable(sought: unknown): [unknown[], unknown] {
    return [this.data as unknown[], current(sought)]
  }

  protected collectionKey(given: unknown): unknown {
    return current(given)
  }

  protected *walkKeys(): Generator<[unknown, unknown]> {
    for (const key of (this.data as Set<unknown>).keys()) yield [key, key]
  }
}
