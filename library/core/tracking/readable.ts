import { hasDevtools } from '../../probe/probe.ts'
import { readSource, untracked } from './active-tracker.ts'
import { addCleanup, inScope, type Cleanups } from './cleanups.ts'
import { Dependency, type Source } from './dependency.ts'
import { PathTrie } from './path-trie.ts'
import { runJobs, tick } from './scheduler.ts'
import { Subscriber, wakeDependent } from './subscriber.ts'

/** Anything whose value can be read and followed: a store, a computed value or a feature's handle. */
export interface Readable<Value> {
  getState(): Value
  subscribe(listener: (value: Value, previous: Value) => void): () => void
}

/** By `subscribe`, which a handle keeps when it is spread into another object. */
const sources = new WeakMap<object, Source>()

/** `getState` and `subscribe` for a source. The subscriptions also end with `owner`. */
export function readableOf<Value>(source: Source, owner?: Cleanups): Readable<Value> {
  const subscribe: Readable<Value>['subscribe'] = (listener) => {
    let last: unknown
    const look = (): unknown => {
      let value: unknown = look
      try {
        return (value = last = source.current())
      } finally {
        // After a computed value has thrown, `value` is one that no later value can equal.
        subscriber.follow([new Dependency(source, [], value)])
      }
    }
    const subscriber: Subscriber = new Subscriber('listener', listener.name, () => {
      const previous = last
      if (hasDevtools) subscriber.announce(true)
      listener(look() as Value, previous as Value)
    })
    source.current()
    look()
    return addCleanup(() => subscriber.stop(), owner)
  }
  sources.set(subscribe, source)
  return { getState: () => readSource(source) as Value, subscribe }
}

/** Wakes all who depend on a source that does not know its changed paths. */
export function wakeAll(source: Source): void {
  tick()
  source.trie.visitAll((dependency) => wakeDependent(dependency))
  runJobs()
}

const isReadable = (value?: Readable<unknown>): boolean =>
  typeof value?.subscribe === 'function' && typeof value.getState === 'function'

/** The source behind one of our readables, or one that follows somebody else's. */
export function sourceOf(readable: Readable<unknown>): Source {
  if (process.env.NODE_ENV !== 'production' && !isReadable(readable)) {
    throw new TypeError(
      `storelens: expected a store, or something with getState and subscribe, but got ${typeof readable}.`,
    )
  }
  const known = sources.get(readable) ?? sources.get(readable.subscribe)
  if (known) return known
  let unsubscribe: (() => void) | undefined
  const source: Source = {
    trie: new PathTrie<Dependency>(),
    current: () => untracked(() => readable.getState()),
    setWatched(watched) {
      if (watched) unsubscribe = inScope(undefined, () => readable.subscribe(() => wakeAll(source)))
      else unsubscribe?.()
    },
  }
  sources.set(readable, source)
  return source
}
