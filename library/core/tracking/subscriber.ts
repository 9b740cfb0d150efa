import { hasDevtools, reportSubscription } from '../../probe/probe.ts'
import type { Read, Subscription } from '../../probe/types.ts'
import { sameOrder } from '../data/container.ts'
import { anyChanged, restsOnAny, type Dependency, type Dependent, type Trigger } from './dependency.ts'
import { midAction } from './open-stores.ts'
import { postpone, schedule, type Job } from './scheduler.ts'
import { explainWake, noteHit } from './wake-causes.ts'

const NONE: readonly Dependency[] = []

/** Whoever waits for some dependencies to change: a component, a watcher, an effect or a computed value. */
export class Subscriber implements Dependent, Job {
  wakes = 0
  dependencies = NONE
  declare hits?: Dependent['hits']
  protected queued = false

  constructor(
    readonly kind: Subscription['kind'],
    public label: string,
    private readonly onChanged?: () => void,
  ) {}

  /** Runs once a dependency has really changed. It calls `announce` before it tells anybody. */
  protected react(): void {
    this.onChanged?.()
  }

  /** Swaps the dependencies. The new ones are filed first, so that a computed value in both stays watched. */
  follow(dependencies: readonly Dependency[]): void {
    const old = this.dependencies
    if (old === dependencies) return
    this.dependencies = dependencies
    for (const dependency of dependencies) {
      const { source } = dependency
      const first = source.trie.empty
      dependency.subscriber = this
      source.trie.add(dependency)
      source.provisional?.push(dependency)
      if (hasDevtools) dependency.provisional = midAction.size > 0
      if (first) source.setWatched?.(true)
    }
    for (const dependency of old) {
      dependency.node!.remove(dependency)
      if (dependency.source.trie.empty) dependency.source.setWatched?.(false)
    }
    if (!reportSubscription) return
    if (dependencies === NONE) reportSubscription({ type: 'unsubscribed', subscription: this })
    else if (old === NONE || !samePaths(old, dependencies))
      reportSubscription({ type: 'subscribed', subscription: this })
  }

  stop(): void {
    this.follow(NONE)
  }

  get active(): boolean {
    return this.dependencies !== NONE
  }

  /** Something that it depends on may have changed. */
  wake(): void {
    if (!this.queued) schedule(this)
    this.queued = true
  }

  drop(): void {
    this.queued = false
  }

  run(): void {
    if (midAction.size && restsOnAny(this.dependencies, midAction)) return postpone(this)
    this.queued = false
    if (!anyChanged(this.dependencies)) return
    if (hasDevtools) this.wakes++
    this.react()
  }

  /** Tells the devtools of a wake, and whether anything came of it. */
  announce(notified: boolean): void {
    reportSubscription?.({ type: 'woken', subscription: this, notified, causes: explainWake(this) })
  }

  reads(): Read[] {
    return hasDevtools ? readsOf(this.dependencies) : []
  }
}

export function wakeDependent(dependency: Dependency, trigger?: Trigger): void {
  if (reportSubscription && trigger) noteHit(dependency, trigger)
  dependency.subscriber!.wake()
}

export const readsOf = (dependencies: readonly Dependency[]): Read[] =>
  dependencies.flatMap(({ source, path, keysOnly }): Read | Read[] =>
    source.part ? { store: source.part, path, keysOnly } : source.info ? { computed: source.info } : [],
  )

const samePaths = (old: readonly Dependency[], now: readonly Dependency[]): boolean =>
  old.length === now.length &&
  old.every(({ source, path }, index) => source === now[index]!.source && sameOrder(path, now[index]!.path))
