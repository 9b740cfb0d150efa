import { WHOLE } from '../data/container-proxy.ts'
import { childOf, isContainer, type Container } from '../data/container.ts'
import { keyIn, type Keys } from '../data/path.ts'
import { Dependency, type Source } from './dependency.ts'
import { ReadProxy, type ProxyOwner } from './read-proxy.ts'
import { SmallMap } from './small-map.ts'

/**
 * What the running function is given when it reads a source.
 * - `bare`: the data itself. It depends on all of each source.
 * - `learn`: proxies, in a run whose result is thrown away.
 * - `read`: proxies, in a run whose result counts: a computed value, or a component with the whole view.
 * - `write`: writable proxies, in an effect.
 */
export type TrackingMode = 'bare' | 'learn' | 'read' | 'write'

type Proxies = Pick<Map<object, ReadProxy>, 'get'> & { set(data: object, handler: ReadProxy): unknown }

const ROOT: Keys = []
let visits = 0

/** What one run of a function has read. */
export class ReadTracker implements ProxyOwner {
  /** Each source that was read, with the value that it had then. */
  readonly roots = new SmallMap<Source, unknown>()
  /** Reads the state that the server rendered instead of the live one. */
  server = false
  /** Objects that are handed over as they are, so that `===` works on them. */
  bare?: SmallMap<unknown, true>
  onRead?: ProxyOwner['onRead']

  /** Reads are kept by object, not by path, so one object has one proxy however it was reached. */
  constructor(
    readonly mode: TrackingMode,
    public proxies?: Proxies,
  ) {}

  /** A source's value now. Dependencies are measured against the first value that the run saw. */
  valueOf(source: Source): unknown {
    let value: unknown
    try {
      return (value = this.server && source.serverValue ? source.serverValue() : source.current())
    } catch (error) {
      throw (value = error)
    } finally {
      if (!this.roots.has(source)) {
        this.roots.set(source, value)
        this.onRead?.()
      }
    }
  }

  enter(source: Source): unknown {
    const value = this.valueOf(source)
    if (this.mode === 'write') this.noteAt(source, [], WHOLE)
    const exposed = this.expose(value)
    if (exposed !== value && source.computed) this.proxyOf(value as Container).computed = source.computed
    return exposed
  }

  expose(value: unknown): unknown {
    const proxied = this.mode === 'learn' || this.mode === 'read'
    return proxied && isContainer(value) && !this.bare?.has(value) ? this.proxyOf(value).proxy : value
  }

  proxyOf(data: Container): ReadProxy {
    let handler = (this.proxies ??= new SmallMap<object, ReadProxy>()).get(data)
    if (!handler) this.proxies.set(data, (handler = new ReadProxy(data, this)))
    return handler
  }

  /** Notes a read that did not come through one of this tracker's proxies. */
  noteAt(source: Source, path: Keys, read: unknown): void {
    let value = this.roots.has(source) ? this.roots.get(source) : this.valueOf(source)
    if (this.mode === 'bare') return
    for (const step of [...path, read]) {
      if (!isContainer(value)) return
      const key = keyIn(value, step)
      this.proxyOf(value).note(key)
      value = childOf(value, key)
    }
  }

  /**
   * The paths that were read, cut off at `maxDepth`. An object that was not looked into counts in whole. Changes
   * count from the values that were read, or from those in `since`.
   */
  dependencies(maxDepth = Infinity, since?: ReadonlyMap<Source, unknown>): Dependency[] {
    const found: Dependency[] = []
    const visit = ++visits
    let again = false
    this.roots.forEach((root, source) => {
      const start = since?.has(source) ? since.get(source) : root
      const collect = (value: unknown, path: Keys): void => {
        const handler = this.proxies?.get(value as object)
        // Reached a second time, an object is in two places or in a cycle.
        if (handler?.visit === visit && !handler.shared) handler.shared = again = true
        if (!handler?.opened || handler.whole || handler.shared || path.length >= maxDepth) {
          found.push(new Dependency(source, path, start))
          return
        }
        handler.visit = visit
        if (handler.listed) found.push(new Dependency(source, path, start, true))
        handler.readKeys?.forEach((_, key) => collect(childOf(handler.data, key), [...path, key]))
      }
      // A store of which only computed values were read is no dependency itself.
      const handler = this.proxies?.get(root as object)
      if (!handler?.computed || handler.opened || !maxDepth) collect(root, ROOT)
    })
    return again ? this.dependencies(maxDepth, since) : found
  }
}
