import type { Source } from './dependency.ts'
import { readableOf, wakeAll } from './readable.ts'
import { recording } from './tracking.ts'
import { PathTrie } from './trie.ts'
import type { Readable } from './types.ts'

export interface Signal<Value> extends Readable<Value> {
  set(value: Value): void
}

/** A value that is replaced in whole, such as a handle's status. The server renders its first value, and the panel shows its label. */
export function createSignal<Value>(initial: Value, label?: string): Signal<Value> {
  let value = initial
  const source: Source = { label, trie: new PathTrie(), current: () => value, serverValue: () => initial }
  return {
    subscribe: readableOf<Value>(source).subscribe,
    getState: () => (recording ? (recording.valueOf(source) as Value) : value),
    set(next) {
      if (Object.is(next, value)) return
      value = next
      wakeAll(source)
    },
  }
}
