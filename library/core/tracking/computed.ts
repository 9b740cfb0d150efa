import { hasDevtools, reportSubscription } from '../../probe/probe.ts'
import type { ComputedInfo } from '../../probe/types.ts'
import { isInstance } from '../data/container.ts'
import { unwrapDeep } from '../data/unwrap.ts'
import { track } from './active-tracker.ts'
import { inScope } from './cleanups.ts'
import { anyChanged, type Dependency, type Source } from './dependency.ts'
import { PathTrie } from './path-trie.ts'
import { ReadTracker } from './read-tracker.ts'
import { readableOf, type Readable } from './readable.ts'
import { clock } from './scheduler.ts'
import { Subscriber, readsOf, wakeDependent } from './subscriber.ts'

/** The computed values that are being brought up to date, outermost first. */
const stack: Computed[] = []

/** Passes a wake on at once. Whether the value really changed is found out when somebody asks for it. */
export class ComputedSubscriber extends Subscriber {
  #wokenAt = -1

  constructor(
    label: string,
    readonly trie: PathTrie<Dependency>,
  ) {
    super('computed', label)
  }

  override wake(): void {
    if (this.#wokenAt === clock) return
    this.#wokenAt = clock
    const trigger = reportSubscription ? { via: this } : undefined
    this.trie.visitAll((dependency) => wakeDependent(dependency, trigger))
  }
}

/** A cached value. While nobody watches it, nothing holds it, and it checks its dependencies when it is read. */
export class Computed implements Source {
  readonly trie = new PathTrie<Dependency>()
  declare readonly info?: ComputedInfo & { runs: number }
  readonly #subscriber: ComputedSubscriber
  dependencies?: Dependency[]
  #checkedAt = -1
  #result: unknown
  #failed = false

  constructor(
    name: string,
    private readonly fn: () => unknown,
  ) {
    this.#subscriber = new ComputedSubscriber(name, this.trie)
    if (!hasDevtools) return
    /** Runs none of the app's functions. */
    const seemsStale = (): boolean => {
      if (this.#checkedAt === clock) return false
      // Failing may be due to a cycle, which must not be followed.
      if (!this.dependencies || this.#failed) return true
      return this.dependencies.some((dependency) => {
        const inner = dependency.source.info?.peek()
        return inner ? inner.stale || dependency.differsIn(inner.value) : dependency.changed()
      })
    }
    this.info = {
      name,
      runs: 0,
      value: () => this.current(),
      peek: () => ({ value: this.#result, stale: seemsStale() }),
      reads: () => readsOf(this.dependencies ?? []),
    }
  }

  current(): unknown {
    if (this.#checkedAt !== clock) {
      this.#guardCycle(() => {
        const now = clock
        if (!this.dependencies || anyChanged(this.dependencies)) this.#compute()
        this.#checkedAt = now
      })
    }
    if (this.#failed) throw this.#result
    return this.#result
  }

  serverValue(): unknown {
    const tracker = new ReadTracker('bare')
    tracker.server = true
    return this.#guardCycle(() => track(tracker, this.fn))
  }

  setWatched(watched: boolean): void {
    if (watched) this.#subscriber.follow(this.dependencies ?? [])
    else this.#subscriber.stop()
  }

  #guardCycle(fn: () => unknown): unknown {
    if (stack.includes(this)) {
      const members = [...stack.slice(stack.indexOf(this)), this].map((member) => member.#subscriber.label)
      throw new Error(`storelens: computed values depend on each other: ${members.join(' → ')}.`)
    }
    stack.push(this)
    try {
      return fn()
    } finally {
      stack.pop()
    }
  }

  #compute(): void {
    const tracker = new ReadTracker('read')
    let maxDepth = Infinity
    // A function or a class instance in the result may hold a proxy, and read more from it later.
    const widen = (instance: unknown): unknown => isInstance(instance, Date) || (maxDepth = 1)
    const previous = this.#result
    if (hasDevtools) this.info!.runs++
    try {
      this.#result = track(tracker, () => unwrapDeep(inScope(undefined, this.fn), undefined, widen))
      this.#failed = false
    } catch (error) {
      this.#result = error
      this.#failed = true
    }
    this.dependencies = tracker.dependencies(maxDepth)
    if (!this.#subscriber.active) return
    if (hasDevtools) this.#subscriber.wakes++
    this.#subscriber.follow(this.dependencies)
    if (hasDevtools) this.#subscriber.announce(!Object.is(this.#result, previous))
  }
}

/**
 * A cached value from any stores. `fn` runs again only when something that it read has changed.
 *
 * @example
 * const payable = computed(() => cart.state.total - wallet.state.credit)
 * payable.getState()
 */
export function computed<Value>(fn: () => Value): Readable<Value> {
  return readableOf(new Computed(fn.name || 'computed', fn))
}
