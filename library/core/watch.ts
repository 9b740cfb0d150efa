import { Observer } from './observer.ts'
import { attempt } from './report-error.ts'
import { adopt, type Stops } from './scope.ts'
import type { Selection } from './selection.ts'
import { untracked } from './tracking.ts'

/** Calls `listener` whenever the selection's value changes, until the function returned is called. */
export function watch<Value>(
  selection: Selection<Value>,
  listener: (value: Value, previous: Value) => void,
  immediate = false,
  owner?: Stops,
): () => void {
  const first = selection.get()
  const observer: Observer = new Observer('watch', listener.name, () => {
    const previous = selection.value
    try {
      selection.get()
    } finally {
      observer.follow(selection.dependencies())
    }
    const changed = !Object.is(selection.value, previous)
    observer.announce(changed)
    if (changed) listener(selection.value, previous)
  })
  observer.follow(selection.dependencies())
  const stop = adopt(() => observer.stop(), owner)
  if (immediate) untracked(() => attempt(() => listener(first, first)))
  return stop
}
