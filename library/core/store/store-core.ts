import { hasDevtools, report, reportSubscription } from '../../probe/probe.ts'
import type { StorePart } from '../../probe/types.ts'
import { describeChange, type Change, type ChangeLabel } from '../data/change.ts'
import { isInstance, type Container } from '../data/container.ts'
import { diff, pathsOf } from '../data/diff.ts'
import type { Patch } from '../data/patch.ts'
import { DraftTree } from '../drafts/draft-tree.ts'
import type { Draft } from '../drafts/draft.ts'
import { DraftEditor } from '../drafts/edits.ts'
import { untracked } from '../tracking/active-tracker.ts'
import type { Cleanups } from '../tracking/cleanups.ts'
import type { Dependency, Source } from '../tracking/dependency.ts'
import { runLogged } from '../tracking/log-error.ts'
import { midAction, uncommitted, type OpenStore } from '../tracking/open-stores.ts'
import { PathTrie } from '../tracking/path-trie.ts'
import { sourceOf, type Readable } from '../tracking/readable.ts'
import { deferJobs, endAction, runJobs, schedule, tick } from '../tracking/scheduler.ts'
import { wakeDependent } from '../tracking/subscriber.ts'
import { checkChange, freezeState, noteShared, throwIfEditMissed } from './development-checks.ts'
import type { Middleware, Store, StoreDefinition } from './types.ts'

export type CommitListener = (change: Change, patches: readonly Patch[]) => void

export type Action = (this: unknown, ...args: unknown[]) => unknown

/** Who is writing: a call of an action, or an assignment through `store.state`. */
export interface WriteLabel extends ChangeLabel {
  readonly isAssignment: boolean
  /** In development: why the call has to fail, when that was found after it had committed. */
  failure?: Error
}

export const writerName = (storeName: string, { isAssignment, action }: WriteLabel): string =>
  isAssignment ? `a write through ${storeName}.state` : `${storeName}.${action}`

export interface TimeTravel {
  /** Shows the app a past state, or with no argument the present again. */
  show(past?: object): void
  /** What was read from a past state is written to the same place in the present one. */
  inPresent(draft: Draft): Draft
}

/** Hears of writes as they are made, also of those that change nothing and so make no patch. */
export interface WriteObserver {
  read(call: object, draft: Draft, key: unknown): void
  /** Before a write. `key` is `WHOLE` where the container is emptied, and missing for any other splice. */
  write(call: object, draft: Draft, key: unknown, value: unknown): void
  setState(part: object, given: unknown): void
  reset(): void
}

/** How many paths of one change the devtools learn for a subscriber above them. */
const MAX_EXPLAINED_PATHS = 20

/** A store's state and its one write path. */
export class StoreCore implements Source, OpenStore {
  readonly trie = new PathTrie<Dependency>()
  readonly tree: DraftTree
  /** The one that reads go to: `tree`, unless the devtools show a past state. */
  shownTree: DraftTree
  declare timeTravel?: TimeTravel
  readonly editor: DraftEditor
  /** Set while a stored or shared state is on its way. */
  declare observer?: WriteObserver
  readonly computed = new Map<unknown, Source>()
  readonly actions = new Map<string, Action>()
  /** All that ends with the store. */
  readonly attached: Cleanups = new Set()
  readonly changeListeners = new Set<{ listener: (change: Change) => void }>()
  middleware: readonly Middleware[] = []
  declare store: Store
  declare part: StorePart
  /** Set if `getStore` may not give it. */
  declare hidden?: boolean
  /** Set by `dispose`: a new write is refused. */
  closed = false
  /** A component's store may still be written by clean-ups, timers and a streamed render after its scope has ended. */
  declare staysWritable?: boolean
  /** What hooks render on a server, and while hydrating. */
  serverState: object
  /** Counts the writes through proxies. */
  writes = 0
  provisional?: Dependency[]
  /** While it returns true, a write through `state` commits at once instead of in a microtask. */
  static isUrgent?: () => boolean
  /** Whose writes wait for a microtask. */
  pending?: WriteLabel

  readonly #commitListeners = new Set<CommitListener>()
  #committed: object
  /** How many synchronous actions are running, one inside the other. */
  #depth = 0

  constructor(
    readonly name: string,
    readonly definition: StoreDefinition<object, unknown, unknown>,
    readonly initial: object,
  ) {
    if (process.env.NODE_ENV !== 'production') freezeState(name, initial)
    this.#committed = this.serverState = initial
    this.tree = this.shownTree = new DraftTree(initial)
    this.editor = new DraftEditor(this.tree)
  }

  /** The state that reads see, uncommitted writes included. */
  current(): object {
    const tree = this.shownTree
    const state = tree.root.isStale ? untracked(() => tree.read()) : tree.root.value
    if (state !== this.#committed) this.provisional ??= []
    return state
  }

  catchUp(): void {
    this.tree.newObjects?.checkAll(false)
    if (this.tree.root.isStale) tick()
  }

  serverValue(): object {
    return this.serverState
  }

  /** The state that a write would apply to, also while the app is shown the past. */
  present(): object {
    this.flush()
    return this.shownTree === this.tree ? this.current() : this.tree.root.value
  }

  /** The last committed state. Unlike `current`, reading it builds nothing. */
  get shown(): object {
    return this.#committed
  }

  onCommit(listener: CommitListener): () => void {
    this.#commitListeners.add(listener)
    return () => void this.#commitListeners.delete(listener)
  }

  onDispose(stop: () => void): () => void {
    const own = (): void => stop()
    this.attached.add(own)
    return () => void this.attached.delete(own)
  }

  actionNamed(name: string): Action {
    const action = this.actions.get(name)
    if (action) return action
    const names = [...this.actions.keys()].join(', ').replace(/, (?!.*, )/, ' and ')
    throw new Error(
      `storelens: ${this.name} has no action "${name}". ${names ? `Its actions are ${names}` : 'It has none'}.`,
    )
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

  /** Called before each write through a proxy. Outside a synchronous action, a microtask commits the write. */
  beginWrite(call: WriteLabel): void {
    if (this.#depth || this.pending === call) return
    // An async action that outlives its store may finish; nobody hears of it.
    if (call.isAssignment) this.assertAlive(call.action)
    this.flush()
    if (hasDevtools) this.timeTravel?.show()
    this.pending = call
    uncommitted.add(this)
    queueMicrotask(() => this.flush())
  }

  endWrite(): void {
    this.writes++
    tick()
    if (this.pending?.isAssignment && StoreCore.isUrgent?.()) this.flush()
  }

  /** Commits the writes that wait for a microtask. */
  flush(): void {
    while (this.pending && !this.#depth) {
      const call = this.pending
      this.pending = undefined
      uncommitted.delete(this)
      this.#commit(call)
    }
  }

  /** Runs `fn`, whose writes are one change, or none if it throws. A `nested` one is part of its caller's change. */
  transact<Result>(call: WriteLabel, fn: () => Result, nested = false): Result {
    const outermost = !nested && !this.#depth
    if (nested) this.beginWrite(call)
    else if (outermost) {
      this.flush()
      if (hasDevtools) this.timeTravel?.show()
    }
    if (!this.#depth++) midAction.add(this)
    try {
      return this.editor.atomically(() => {
        const result = fn()
        // An async action goes on whatever is thrown here, so it fails at its end instead.
        if (process.env.NODE_ENV !== 'production' && outermost && !isInstance(result, Promise))
          throwIfEditMissed(writerName(this.name, call), this.tree)
        return result
      })
    } catch (error) {
      tick()
      throw error
    } finally {
      if (!--this.#depth) endAction(this)
      if (outermost) this.#commit(call)
    }
  }

  /**
   * Makes `next` the state. Inside an action, that is one more of the action's writes. `compare` gives the patches,
   * and the drafts that go on as parts of `next`.
   */
  replace(
    next: object,
    label: ChangeLabel,
    compare = (previous: object): [readonly Patch[], Map<Draft, Container>?] => [diff(previous, next)],
  ): void {
    if (this.#depth) {
      this.editor.putState(next as Container)
      return void tick()
    }
    this.flush()
    if (hasDevtools) this.timeTravel?.show()
    const [patches, versions] = next === this.#committed ? [[]] : compare(this.#committed)
    if (patches.length) this.tree.replace(next, versions)
    this.publish(label, next, patches)
  }

  /** Builds the drafts into the next state, and finds the patches that lead to it. */
  #commit(call: WriteLabel): void {
    const { tree } = this
    const previous = this.#committed
    const state = untracked(() => tree.finish())
    const patches = diff(previous, state, tree.lineage)
    if (process.env.NODE_ENV !== 'production') call.failure ??= checkChange(writerName(this.name, call), tree)
    const shared = tree.endChange()
    if (process.env.NODE_ENV !== 'production') noteShared(shared)
    // Only the order of the top-level keys differs, which means nothing.
    if (!patches.length && state !== previous) tree.replace(previous)
    this.publish(call, state, patches)
  }

  /** Tells the devtools, the subscribers, the listeners and the features of a change. */
  publish(label: ChangeLabel, state: object, patches: readonly Patch[]): void {
    const previous = this.#committed
    tick()
    for (const dependency of this.provisional ?? []) if (dependency.node) wakeDependent(dependency)
    this.provisional = undefined
    if (!patches.length) return runJobs()
    if (process.env.NODE_ENV !== 'production') freezeState(this.name, state)
    this.#committed = state

    const change = describeChange(this.name, label, previous, state, patches)
    report?.({ type: 'change', store: this.part, change, patches, paths: pathsOf(patches) })
    this.trie.visitChange(patches, reportSubscription ? MAX_EXPLAINED_PATHS : 1, (dependency, { path }) =>
      wakeDependent(dependency, reportSubscription ? { store: this.part, change, patches, path } : undefined),
    )
    for (const entry of this.changeListeners) {
      schedule({ run: () => this.changeListeners.has(entry) && entry.listener(change) })
    }
    // A feature that updates its status here must not set off listeners before the next feature has heard.
    deferJobs(() => this.#commitListeners.forEach((listener) => runLogged(() => listener(change, patches))))
    runJobs()
  }
}

/** The inside of a store, for the features. */
export function coreOf(store: Readable<unknown>): StoreCore {
  const core = sourceOf(store)
  if (core instanceof StoreCore) return core
  throw new TypeError('storelens: expected a store that createStore made.')
}
