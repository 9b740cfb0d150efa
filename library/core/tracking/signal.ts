import { activeTracker } from './active-tracker.ts'
import type { Dependency, Source } from './dependency.ts'
import { PathTrie } from './path-trie.ts'
import { readableOf, wakeAll, type Readable } from './readable.ts'

export interface Signal<Value> extends Readable<Value> {
  set(value: Value): void
}

/** A value that is replaced in whole, such as a handle's status. The server renders its first value, and the panel shows its label. */
export function createSignal<Value>(initial: Value, label?: string): Signal<Value> {
  let value = initial
  const source: Source = {
    label,
    trie: new PathTrie<Dependency>(),
    current: () => value,
    serverValue: () => initial,
  }
  return {
    subscribe: readableOf<Value>(source).subscribe,
    getState: () => (activeTracker ? (activeTracker.valueOf(source) as Value) : value),
    set(next) {
      if (Object.is(next, value)) return
      value = next
      wakeAll(source)
    },
  }
}
