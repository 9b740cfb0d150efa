import type { StorePart, WakeCause } from '../probe/types.ts'
import { Dependency } from './dependency.ts'
import type { Observer } from './observer.ts'
import type { Patch } from './patch.ts'
import type { Keys } from './path.ts'
import { afterJobs } from './scheduler.ts'
import type { Change } from './types.ts'

/** What reached a dependency: a changed path, or the observer of a computed value that was woken first. */
export type Trigger =
  { store: StorePart; change: Change; patches: readonly Patch[]; path: Keys } | { via: Observer }

export type Hit = [Dependency, Trigger]

/** The observers that have hits. They are noted only while the devtools listen, until the listeners of a write have run. */
const noted: Observer[] = []

function forgetHits(): void {
  while (noted.length) noted.pop()!.hits = undefined
}

export function noteHit(dependency: Dependency, trigger: Trigger): void {
  const observer = dependency.observer!
  if (observer.hits?.push([dependency, trigger])) return
  observer.hits = [[dependency, trigger]]
  if (noted.push(observer) === 1) afterJobs(forgetHits)
}

/** A change below a dependency always concerns it. One above it may have left its value as it was. */
const concerns = ({ source, path, keysOnly }: Dependency, change: Change, changed: Keys): boolean =>
  (changed.length > path.length && !keysOnly) ||
  new Dependency(source, path, change.previous, keysOnly).differsIn(change.state)

/** The changes behind an observer's wake. It runs none of the app's functions. */
export function explainWake(woken: Observer): WakeCause[] {
  const causes = new Map<Change, WakeCause>()
  const observers = new Set([woken])
  for (const observer of observers) {
    for (const [dependency, trigger] of observer.hits ?? []) {
      if ('via' in trigger) {
        // An action may have read a computed value after its write, which brought that one's dependencies up to date.
        const upToDate = observer !== woken && dependency.provisional
        if (upToDate || dependency.differsIn(dependency.source.info!.peek().value)) observers.add(trigger.via)
      } else if (concerns(dependency, trigger.change, trigger.path)) {
        const { store, change, patches, path } = trigger
        const cause = causes.get(change)
        if (!cause) causes.set(change, { store, change, patches, paths: [path] })
        else if (!cause.paths.includes(path)) cause.paths.push(path)
      }
    }
  }
  // Those who read a computed value still have to ask what woke it.
  if (woken.kind !== 'computed') woken.hits = undefined
  return [...causes.values()]
}
