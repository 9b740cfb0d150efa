import { childOf, isContainer, type Container } from './container.ts'
import { Dependency, type Source } from './dependency.ts'
import { WHOLE } from './facade.ts'
import { extended, keyIn, type Keys } from './path.ts'
import { Reader } from './reader.ts'
import { SmallMap } from './small-map.ts'

/**
 * What the running function is given when it reads a source.
 * - `bare`: the data itself. It depends on all of each source.
 * - `learn`: proxies, in a run whose result is thrown away.
 * - `read`: proxies, in a run whose result counts: a computed value, or a component with the whole view.
 * - `write`: the writable view, in an effect.
 */
export type Mode = 'bare' | 'learn' | 'read' | 'write'

type Readers = Pick<Map<object, Reader>, 'get'> & { set(data: object, reader: Reader): unknown }

const FAILED = Symbol()
const ROOT: Keys = []
let visits = 0

/** What one run of a function has read. */
export class Recording {
  /** Each source that was read, with the value that it had then. */
  readonly roots = new SmallMap<Source, unknown>()
  /** Reads the state that the server rendered instead of the live one. */
  server = false
  /** Objects that are handed over as they are, so that `===` works on them. */
  bare?: SmallMap<unknown, true>
  onRead?: () => void

  /** Reads are kept by object, not by path, so one object has one proxy however it was reached. */
  constructor(
    readonly mode: Mode,
    public readers?: Readers,
  ) {}

  /** A source's value now. Dependencies are measured against the first value that the run saw. */
  valueOf(source: Source): unknown {
    let value: unknown = FAILED
    try {
      return (value = this.server && source.serverValue ? source.serverValue() : source.current())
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
    if (exposed !== value && source.computed) this.readerOf(value as Container).computed = source.computed
    return exposed
  }

  expose(value: unknown): unknown {
    const proxied = this.mode === 'learn' || this.mode === 'read'
    return proxied && isContainer(value) && !this.bare?.has(value) ? this.readerOf(value).proxy : value
  }

  readerOf(data: Container): Reader {
    let reader = (this.readers ??= new SmallMap<object, Reader>()).get(data)
    if (!reader) this.readers.set(data, (reader = new Reader(data, this)))
    return reader
  }

  /** Notes a read that did not come through one of this recording's proxies. */
  noteAt(source: Source, path: Keys, read: unknown): void {
    let value = this.roots.has(source) ? this.roots.get(source) : this.valueOf(source)
    if (this.mode === 'bare') return
    for (const step of [...path, read]) {
      if (!isContainer(value)) return
      const key = keyIn(value, step)
      this.readerOf(value).note(key)
      value = childOf(value, key)
    }
  }

  /** The paths that were read, cut off at `maxDepth`. An object that was not looked into counts in whole. */
  dependencies(maxDepth = Infinity): Dependency[] {
    const found: Dependency[] = []
    const visit = ++visits
    let again = false
    this.roots.forEach((root, source) => {
      const collect = (value: unknown, path: Keys): void => {
        const reader = this.readers?.get(value as object)
        // Reached a second time, an object is in two places or in a cycle.
        if (reader?.visit === visit && !reader.shared) reader.shared = again = true
        if (!reader?.opened || reader.whole || reader.shared || path.length >= maxDepth) {
          found.push(new Dependency(source, path, root))
          return
        }
        reader.visit = visit
        if (reader.listed) found.push(new Dependency(source, path, root, true))
        reader.readKeys?.forEach((_, key) => collect(childOf(reader.data, key), extended(path, key)))
      }
      // A store of which only computed values were read is no dependency itself.
      const reader = this.readers?.get(root as object)
      if (!reader?.computed || reader.opened || !maxDepth) collect(root, ROOT)
    })
    // A copy has no spare room, and a subscriber keeps this list.
    return again ? this.dependencies(maxDepth) : found.slice()
  }
}
