import type { WakeCause } from '../../probe/types.ts'
import type { Change } from '../data/change.ts'
import type { Keys } from '../data/path.ts'
import { Dependency, type Dependent, type Trigger } from './dependency.ts'
import { afterJobs } from './scheduler.ts'

/** The subscribers that have hits. They are noted only while the devtools listen, until the listeners of a write have run. */
const noted: Dependent[] = []

function forgetHits(): void {
  while (noted.length) noted.pop()!.hits = undefined
}

export function noteHit(dependency: Dependency, trigger: Trigger): void {
  const subscriber = dependency.subscriber!
  if (subscriber.hits?.push([dependency, trigger])) return
  subscriber.hits = [[dependency, trigger]]
  if (noted.push(subscriber) === 1) afterJobs(forgetHits)
}

/** A change below a dependency always concerns it. One above it may have left its value as it was. */
const concerns = ({ source, path, keysOnly }: Dependency, change: Change, changed: Keys): boolean =>
  (changed.length > path.length && !keysOnly) ||
  new Dependency(source, path, change.previous, keysOnly).differsIn(change.state)

/** The changes behind a subscriber's wake. It runs none of the app's functions. */
export function explainWake(woken: Dependent): WakeCause[] {
  const causes = new Map<Change, WakeCause>()
  const subscribers = new Set([woken])
  for (const subscriber of subscribers) {
    for (const [dependency, trigger] of subscriber.hits ?? []) {
      if ('via' in trigger) {
        // An action may have read a computed value after its write, which brought that one's dependencies up to date.
        const upToDate = subscriber !== woken && dependency.provisional
        if (upToDate || dependency.differsIn(dependency.source.info!.peek().value))
          subscribers.add(trigger.via)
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
