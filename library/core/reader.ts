import { childOf, kindOf, type Container } from './container.ts'
import type { Source } from './dependency.ts'
import { Facade, KEYS, WHOLE, WRITTEN, type Method } from './facade.ts'
import { plain } from './plain.ts'
import type { Recording } from './recording.ts'
import { SmallMap } from './small-map.ts'

export function refuseWrite(): never {
  throw new Error(
    'storelens: this view of the state is read-only. Write in an action, or through store.state.',
  )
}

/** A read-only proxy of one container, which remembers what was read from it. */
export class Reader extends Facade {
  readKeys?: SmallMap<unknown, true>
  listed = false
  whole = false
  /** Handed out in a way that no path tells of. Where a path leads to it too, the two may have been compared. */
  shared = false
  /** Marks it as seen by one walk over a recording. */
  visit = 0
  /** On a store's state: its computed values. */
  computed?: Source['computed']

  constructor(
    readonly data: Container,
    protected readonly recording: Recording,
  ) {
    super(kindOf(data))
  }

  get opened(): boolean {
    return this.whole || this.listed || !!this.readKeys
  }

  override get(target: object, name: string | symbol): unknown {
    const computed = this.computed?.get(name)
    return computed ? this.recording.enter(computed) : super.get(target, name)
  }

  note(key: unknown): void {
    if (this.whole || (key === KEYS ? this.listed : this.readKeys?.has(key))) return
    if (key === WHOLE) this.whole = true
    else if (key === KEYS) this.listed = true
    else if (key === WRITTEN) this.readKeys ??= new SmallMap()
    else (this.readKeys ??= new SmallMap()).set(key, true)
    this.recording.onRead?.()
  }

  plain(): unknown {
    this.note(WHOLE)
    return this.data
  }

  protected shape(): Container {
    return this.data
  }

  protected child(key: unknown): unknown {
    const child = childOf(this.data, key)
    const exposed = this.recording.expose(child)
    if (this.whole && exposed !== child) this.recording.readerOf(child as Container).shared = true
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
    return this.recording.mode === 'learn' ? method.bind(this.data) : method
  }

  protected searchable(sought: unknown): [unknown[], unknown] {
    return [this.data as unknown[], plain(sought)]
  }
}
