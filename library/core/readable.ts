import { Dependency, type Source } from './dependency.ts'
import { Observer, wakeDependent } from './observer.ts'
import { drain, tick } from './scheduler.ts'
import { adopt, inScope, type Stops } from './scope.ts'
import { readSource, untracked } from './tracking.ts'
import { PathTrie } from './trie.ts'
import type { Readable } from './types.ts'

/** By `subscribe`, which a handle keeps when it is spread into another object. */
const sources = new WeakMap<object, Source>()

/** `getState` and `subscribe` for a source. The subscriptions also end with `owner`. */
export function readableOf<Value>(source: Source, owner?: Stops): Readable<Value> {
  const subscribe: Readable<Value>['subscribe'] = (listener) => {
    let last: unknown
    const look = (): unknown => {
      let value: unknown = look
      try {
        return (value = last = source.current())
      } finally {
        // After a computed value has thrown, `value` is one that no later value can equal.
        observer.follow([new Dependency(source, [], value)])
      }
    }
    const observer: Observer = new Observer('listener', listener.name, () => {
      const previous = last
      observer.announce(true)
      listener(look() as Value, previous as Value)
    })
    source.current()
    look()
    return adopt(() => observer.stop(), owner)
  }
  sources.set(subscribe, source)
  return { getState: () => readSource(source) as Value, subscribe }
}

/** Wakes all who depend on a source that does not know its changed paths. */
export function wakeAll(source: Source): void {
  tick()
  source.trie.visitAll((dependency) => wakeDependent(dependency))
  drain()
}

/** The source behind one of our readables, or one that follows somebody else's. */
export function sourceOf(readable: Readable<unknown>): Source {
  if (typeof readable?.subscribe !== 'function' || typeof readable.getState !== 'function') {
    throw new TypeError(
      `storelens: expected a store, or something with getState and subscribe, but got ${typeof readable}.`,
    )
  }
  const known = sources.get(readable) ?? sources.get(readable.subscribe)
  if (known) return known
  let unsubscribe: (() => void) | undefined
  const source: Source = {
    trie: new PathTrie(),
    current: () => untracked(() => readable.getState()),
    setWatched(watched) {
      if (watched) unsubscribe = inScope(undefined, () => readable.subscribe(() => wakeAll(source)))
      else unsubscribe?.()
    },
  }
  sources.set(readable, source)
  return source
}
