import { report, reportSubscription } from '../probe/probe.ts'
import type { StorePart } from '../probe/types.ts'
import { Call, type Action } from './action.ts'
import { describeChange, type Label } from './change.ts'
import type { Dependency, Source } from './dependency.ts'
import { diff, pathsOf } from './diff.ts'
import { DraftTree } from './draft-tree.ts'
import { deepFreeze } from './freeze.ts'
import { wakeDependent } from './observer.ts'
import type { Patch } from './patch.ts'
import { sourceOf } from './readable.ts'
import { attempt } from './report-error.ts'
import { drain, endAction, hold, midAction, schedule, tick, waiting } from './scheduler.ts'
import type { Stops } from './scope.ts'
import { untracked } from './tracking.ts'
import { PathTrie } from './trie.ts'
import type { Change, Middleware, Readable, Store, StoreDefinition } from './types.ts'

export type CommitListener = (change: Change, patches: readonly Patch[]) => void

/** How many paths of one change the devtools learn for a subscriber above them. */
const MAX_EXPLAINED_PATHS = 20

/** A store's state and its one write path. */
export class StoreCore implements Source {
  readonly trie = new PathTrie()
  readonly tree: DraftTree
  readonly computed = new Map<unknown, Source>()
  readonly actions = new Map<string, Action>()
  /** The call behind `store.state`. */
  readonly assignment: Call
  /** All that ends with the store. */
  readonly attached: Stops = new Set()
  readonly changeListeners = new Set<{ listener: (change: Change) => void }>()
  middleware: readonly Middleware[] = []
  store!: Store
  part!: StorePart
  /** Whether `getStore` may give it. */
  findable = true
  /** Set by `dispose`: a new write is refused. */
  closed = false
  /** A component's store may still be written by clean-ups, timers and a streamed render after its scope has ended. */
  staysWritable = false
  /** What hooks render on a server, and while hydrating. */
  serverState: object
  /** Counts the writes through views. */
  writes = 0
  provisional?: Dependency[]
  /** While it returns true, a write through `state` commits at once instead of in a microtask. */
  static isUrgent?: () => boolean
  /** See `makeSpecimens`. A minifier would drop a variable that is never read. */
  static specimens?: object[]

  private readonly commitListeners = new Set<CommitListener>()
  private committed: object
  /** The present, while the app is shown a past state. */
  private parked?: object
  /** The call whose writes wait for a microtask. */
  run?: Call
  private depth = 0

  constructor(
    readonly name: string,
    readonly definition: StoreDefinition<object, unknown, unknown>,
    readonly initial: object,
  ) {
    if (process.env.NODE_ENV !== 'production') deepFreeze(initial)
    this.committed = this.serverState = initial
    this.tree = new DraftTree(initial)
    this.assignment = new Call(this, 'assign', [], true)
  }

  /** The state that reads see, uncommitted writes included. */
  current(): object {
    const state = this.tree.dirty.length ? untracked(() => this.tree.build()) : this.tree.root.value
    if (state !== this.committed) this.provisional ??= []
    return state
  }

  serverValue(): object {
    return this.serverState
  }

  /** The state that a write would apply to, also while the app is shown the past. */
  present(): object {
    this.flush()
    return this.parked ?? this.current()
  }

  /** The last committed state. Unlike `current`, reading it builds nothing. */
  get shown(): object {
    return this.committed
  }

  get inPast(): boolean {
    return !!this.parked
  }

  onCommit(listener: CommitListener): () => void {
    this.commitListeners.add(listener)
    return () => void this.commitListeners.delete(listener)
  }

  onDispose(stop: () => void): () => void {
    const own = (): void => stop()
    this.attached.add(own)
    return () => void this.attached.delete(own)
  }

  assertAlive(action: string): void {
    if (this.closed)
      throw new Error(`storelens: ${this.name} was disposed, so "${action}" cannot write to it.`)
  }

  assertWritable(key: unknown): void {
    if (this.computed.has(key)) {
      throw new Error(`storelens: ${this.name}.${String(key)} is a computed value, and cannot be written.`)
    }
  }

  /** Called before each write through a view. Outside a synchronous action, it opens a run that a microtask commits. */
  beginWrite(call: Call): void {
    if (this.depth || this.run === call) return
    // An async action that outlives its store may finish; nobody hears of it.
    if (call.isAssignment) this.assertAlive(call.action)
    this.flush()
    this.travel()
    this.run = call
    waiting.add(this)
    queueMicrotask(() => this.flush())
  }

  endWrite(): void {
    this.writes++
    tick()
    if (this.run?.isAssignment && StoreCore.isUrgent?.()) this.flush()
  }

  /** Commits the writes that wait for a microtask. */
  flush(): void {
    while (this.run && !this.depth) {
      const { run } = this
      this.run = undefined
      waiting.delete(this)
      this.commit(run)
    }
  }

  /** Runs `fn`, whose writes are one change, or none if it throws. A `nested` one is part of its caller's change. */
  transact<Result>(call: Call, fn: () => Result, nested = false): Result {
    if (nested) this.beginWrite(call)
    else if (!this.depth) {
      this.flush()
      this.travel()
    }
    const { tree } = this
    const outermost = !nested && !this.depth
    const outerJournal = tree.journal
    const journal = outermost ? undefined : (tree.journal ??= [])
    const mark = journal?.length
    if (!this.depth++) midAction.add(this)
    try {
      return fn()
    } catch (error) {
      tree.journal = undefined
      if (journal) for (const takeBack of journal.splice(mark!).reverse()) takeBack()
      else tree.close(false)
      tick()
      throw error
    } finally {
      tree.journal = outerJournal
      if (!--this.depth) endAction(this)
      if (outermost) this.commit(call)
    }
  }

  /** Makes `next` the state. Inside an action, that is one more of the action's writes. */
  replace(next: object, label: Label, patches?: readonly Patch[]): void {
    this.flush()
    if (!this.depth && label.origin !== 'travel') this.travel()
    this.tree.replace(next)
    if (this.depth) tick()
    else this.commit(label, patches)
  }

  /** Shows the app a past state, or with no argument the present again. */
  travel(past?: object): void {
    if (!past && !this.parked) return
    const present = this.present()
    this.parked = past && present
    this.replace(past ?? present, { action: 'travel', origin: 'travel' })
  }

  private commit(label: Label, given?: readonly Patch[]): void {
    const { tree, committed: previous, part: store } = this
    const state = this.current()
    const patches = state === previous ? [] : (given ?? diff(previous, state, tree.lineage))
    if (label.origin && label.origin !== 'local' && label.origin !== 'travel')
      tree.carry(previous, state, patches)
    tree.close(patches.length > 0)
    const round = tick()
    for (const dependency of this.provisional ?? []) if (dependency.node) wakeDependent(dependency)
    this.provisional = undefined
    if (!patches.length) return drain()
    if (process.env.NODE_ENV !== 'production') deepFreeze(state)
    this.committed = state

    const change = describeChange(this.name, label, previous, state, patches)
    report?.({ type: 'change', store, change, patches, paths: pathsOf(patches) })
    for (const patch of this.trie.empty ? [] : patches) {
      const trigger = reportSubscription && { store, change, patches, path: patch.path }
      this.trie.visitPatch(patch, round, trigger ? MAX_EXPLAINED_PATHS : 1, (found) =>
        wakeDependent(found, trigger),
      )
    }
    for (const entry of this.changeListeners) {
      schedule({ run: () => this.changeListeners.has(entry) && entry.listener(change) })
    }
    // A feature that updates its status here must not set off listeners before the next feature has heard.
    hold(() => this.commitListeners.forEach((listener) => attempt(() => listener(change, patches))))
    drain()
  }
}

/** The inside of a store, for the features. */
export function coreOf(store: Readable<unknown>): StoreCore {
  const core = sourceOf(store)
  if (core instanceof StoreCore) return core
  throw new TypeError('storelens: expected a store that createStore made.')
}
