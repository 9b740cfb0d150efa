import type { StorePart, WakeCause } from '../probe/types.ts'
import { Dependency } from './dependency.ts'
import type { Observer } from './observer.ts'
import type { Keys } from './path.ts'
import { afterJobs } from './scheduler.ts'
import type { Change } from './types.ts'

/** What reached a dependency: a changed path, or the observer of a computed value that was woken first. */
export type Trigger = { store: StorePart; change: Change; path: Keys } | { via: Observer }

/** Kept only while the devtools listen, and only until the listeners of a write have run. */
const hits = new Map<Observer, [Dependency, Trigger][]>()

export function noteHit(dependency: Dependency, trigger: Trigger): void {
  if (!hits.size) afterJobs(() => hits.clear())
  const list = hits.get(dependency.observer!)
  if (list) list.push([dependency, trigger])
  else hits.set(dependency.observer!, [[dependency, trigger]])
}

/** The changes behind an observer's wake. It runs none of the app's functions. */
export function explainWake(woken: Observer): WakeCause[] {
  const causes = new Map<Change, WakeCause>()
  const observers = new Set([woken])
  for (const observer of observers) {
    for (const [dependency, trigger] of hits.get(observer) ?? []) {
      const { source } = dependency
      if ('via' in trigger) {
        // An action may have read a computed value after its write, which brought that one's dependencies up to date.
        const upToDate = observer !== woken && dependency.provisional
        if (upToDate || dependency.differsIn(source.info!.peek().value)) observers.add(trigger.via)
      } else if (
        new Dependency(source, dependency.path, trigger.change.previous, dependency.keysOnly).differsIn(
          trigger.change.state,
        )
      ) {
        const { store, change, path } = trigger
        const cause = causes.get(change) ?? { store, change, paths: [] }
        causes.set(change, cause)
        if (!cause.paths.includes(path)) cause.paths.push(path)
      }
    }
  }
  // Those who read a computed value still have to ask what woke it.
  if (woken.kind !== 'computed') hits.delete(woken)
  return [...causes.values()]
}
