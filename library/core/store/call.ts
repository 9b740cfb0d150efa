import { hasDevtools } from '../../probe/probe.ts'
import { nextCallId } from '../data/change.ts'
import { WHOLE, WRITTEN } from '../data/container-proxy.ts'
import { isContainer, type Container } from '../data/container.ts'
import { formatPath } from '../data/path.ts'
import { current } from '../data/unwrap.ts'
import { DraftProxy, type Edit, type Writer } from '../drafts/draft-proxy.ts'
import { Draft } from '../drafts/draft.ts'
import { draftOf } from '../drafts/identity.ts'
import { fromComputed, locate } from '../drafts/locate.ts'
import { pathTo } from '../drafts/places.ts'
import { activeTracker, onlyReading, readSource, untracked } from '../tracking/active-tracker.ts'
import { refuseWrite } from '../tracking/read-proxy.ts'
import { watchForMutation } from './development-checks.ts'
import { writerName, type StoreCore, type WriteLabel } from './store-core.ts'

/**
 * One call of an action, or the one behind `store.state`. Each call has its own proxies, so that a write after an
 * `await` is known to be its.
 */
export class Call implements Writer, WriteLabel {
  /** `this` in the action. */
  readonly root: object
  readonly callId?: number
  readonly isAssignment: boolean
  declare readonly onHandedOut?: Writer['onHandedOut']
  declare failure?: Error
  /** The call behind `store.state` lives as long as the store, so it holds its proxies weakly. */
  readonly #proxies: Map<Draft, object> | WeakMap<Draft, object>

  /** `sibling` gives another action as `this.name`. The call behind `store.state` has none. */
  constructor(
    readonly core: StoreCore,
    readonly action: string,
    readonly args: readonly unknown[] = [],
    readonly sibling?: (name: string | symbol, caller: Call) => unknown,
  ) {
    this.isAssignment = !sibling
    this.#proxies = this.isAssignment ? new WeakMap() : new Map()
    this.root = new RootProxy(this).proxy
    if (!this.isAssignment) this.callId = nextCallId()
    if (process.env.NODE_ENV !== 'production')
      this.onHandedOut = (child, holder, key) => watchForMutation(core.name, child, holder, key)
  }

  get storeName(): string {
    return this.core.name
  }

  show(slot: unknown): unknown {
    if (!Draft.is(slot)) return slot
    if (slot === slot.tree.root) return this.root
    let proxy = this.#proxies.get(slot)
    if (!proxy) this.#proxies.set(slot, (proxy = new DraftProxy(slot, this).proxy))
    return proxy
  }

  forget(draft: Draft): void {
    this.#proxies.delete(draft)
  }

  /** A proxy of this store becomes this call's own, so that `===` holds with what `this` gives. */
  receive(value: unknown): unknown {
    return this.show(draftOf(this.core.tree, value) ?? current(value))
  }

  note(draft: Draft, read: unknown): void {
    this.core.observer?.read(this, draft, read)
    if (!activeTracker || !locate(draft)) return
    const { path, exact } = pathTo(draft)
    if (exact || read !== WRITTEN) activeTracker.noteAt(this.core, path, exact ? read : WHOLE)
  }

  unwrap(draft: Draft): Container {
    const { tree } = draft
    // The data may be put anywhere by `setState`, and the draft then follows it.
    if (draft !== tree.root) draft.anywhere = true
    this.core.catchUp()
    return untracked(() => tree.read(draft))
  }

  write<Result>(draft: Draft, edit: Edit<Result>, key?: unknown, value?: unknown): Result {
    const { core } = this
    if (onlyReading()) refuseWrite()
    this.note(draft, WRITTEN)
    core.beginWrite(this)
    try {
      const target = (hasDevtools && core.timeTravel?.inPresent(draft)) || draft
      if (target.tree === core.tree && locate(target)) {
        core.observer?.write(this, target, key, value)
        return edit(core.editor, target)
      }
      const cure =
        process.env.NODE_ENV !== 'production'
          ? ' It was removed or replaced since it was read, or a computed value made it. Look it up again first.'
          : ''
      throw new Error(
        `storelens: ${writerName(core.name, this)} wrote to an object ("${formatPath([draft.key])}") that is not in the state.${cure}`,
      )
    } finally {
      core.endWrite()
    }
  }
}

/** `this` in an action, and `store.state`: the state, the computed values and, in an action, the other actions. */
export class RootProxy extends DraftProxy {
  constructor(readonly call: Call) {
    super(call.core.tree.root, call)
  }

  override get draft(): Draft {
    return this.call.core.shownTree.root
  }

  override get(target: object, name: string | symbol): unknown {
    const { call } = this
    const { core } = call
    // A computed value or a selector must not write, and gets proxies on which `===` holds wherever an object is.
    const reading = onlyReading() && typeof name === 'string'
    const computed = core.computed.get(name)
    if (hasDevtools && !call.isAssignment && !activeTracker && typeof name === 'string')
      core.timeTravel?.show()
    if (computed) {
      const value = readSource(computed)
      return reading || !isContainer(value) ? value : call.show(fromComputed(core.shownTree, value))
    }
    return (
      call.sibling?.(name, call) ??
      (reading ? (readSource(core) as Record<string, unknown>)[name] : super.get(target, name))
    )
  }

  protected override put(key: unknown, value: unknown): void {
    this.call.core.assertWritable(key)
    super.put(key, value)
  }
}
