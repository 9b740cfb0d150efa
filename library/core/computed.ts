import { reportSubscription } from '../probe/probe.ts'
import type { ComputedInfo } from '../probe/types.ts'
import { anyChanged, type Dependency, type Source } from './dependency.ts'
import { Observer, readsOf, wakeDependent } from './observer.ts'
import { deepPlain } from './plain.ts'
import { readableOf } from './readable.ts'
import { Recording } from './recording.ts'
import { clock } from './scheduler.ts'
import { inScope } from './scope.ts'
import { track } from './tracking.ts'
import { PathTrie } from './trie.ts'
import type { Readable } from './types.ts'

/** The computed values that are being brought up to date, outermost first. */
const stack: Computed[] = []

/** Passes a wake on at once. Whether the value really changed is found out when somebody asks for it. */
export class Relay extends Observer {
  private wokenAt = -1

  constructor(
    label: string,
    readonly trie: PathTrie,
  ) {
    super('computed', label)
  }

  override wake(): void {
    if (this.wokenAt === clock) return
    this.wokenAt = clock
    const trigger = reportSubscription && { via: this }
    this.trie.visitAll((dependency) => wakeDependent(dependency, trigger))
  }
}

/** A cached value. While nobody watches it, nothing holds it, and it checks its dependencies when it is read. */
export class Computed implements Source {
  readonly trie = new PathTrie()
  readonly info: ComputedInfo & { runs: number }
  private readonly relay: Relay
  dependencies?: Dependency[]
  private checkedAt = -1
  private result: unknown
  private failed = false

  constructor(
    name: string,
    private readonly fn: () => unknown,
  ) {
    this.relay = new Relay(name, this.trie)
    this.info = {
      name,
      runs: 0,
      value: () => this.current(),
      peek: () => ({ value: this.result, stale: this.seemsStale() }),
      reads: () => readsOf(this.dependencies ?? []),
    }
  }

  current(): unknown {
    if (this.checkedAt !== clock) {
      this.guardCycle(() => {
        const now = clock
        if (!this.dependencies || anyChanged(this.dependencies)) this.compute()
        this.checkedAt = now
      })
    }
    if (this.failed) throw this.result
    return this.result
  }

  serverValue(): unknown {
    const recording = new Recording('bare')
    recording.server = true
    return this.guardCycle(() => track(recording, this.fn))
  }

  setWatched(watched: boolean): void {
    if (watched) this.relay.follow(this.dependencies ?? [])
    else this.relay.stop()
  }

  private guardCycle(fn: () => unknown): unknown {
    if (stack.includes(this)) {
      const members = [...stack.slice(stack.indexOf(this)), this].map(({ info }) => info.name)
      throw new Error(`storelens: computed values depend on each other: ${members.join(' → ')}.`)
    }
    stack.push(this)
    try {
      return fn()
    } finally {
      stack.pop()
    }
  }

  private compute(): void {
    const recording = new Recording('read')
    let maxDepth = Infinity
    // A function or a class instance in the result may hold a proxy, and read more from it later.
    const widen = (opaque: unknown): unknown => opaque instanceof Date || (maxDepth = 1)
    const previous = this.result
    this.info.runs++
    try {
      this.result = track(recording, () => deepPlain(inScope(undefined, this.fn), undefined, widen))
      this.failed = false
    } catch (error) {
      this.result = error
      this.failed = true
    }
    this.dependencies = recording.dependencies(maxDepth)
    if (!this.relay.active) return
    this.relay.wakes++
    this.relay.follow(this.dependencies)
    this.relay.announce(!Object.is(this.result, previous))
  }

  /** Runs none of the app's functions. */
  private seemsStale(): boolean {
    if (this.checkedAt === clock) return false
    // Failing may be due to a cycle, which must not be followed.
    if (!this.dependencies || this.failed) return true
    return this.dependencies.some((dependency) => {
      const inner = dependency.source.info?.peek()
      return inner ? inner.stale || dependency.differsIn(inner.value) : dependency.changed()
    })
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
