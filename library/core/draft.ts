import {
  ARRAY,
  OBJECT,
  SET,
  childOf,
  copyOf,
  hasKey,
  isContainer,
  keysOf,
  kindOf,
  putChild,
  removeChild,
  shallowEqual,
  spliceInPlace,
  type Container,
} from './container.ts'
import type { KeyList } from './diff.ts'
import type { DraftTree } from './draft-tree.ts'
import { revise } from './engine.ts'
import { STAND_IN, deepPlain, standInOf, type StandIn } from './plain.ts'
import { SmallMap } from './small-map.ts'

/**
 * One container of a store's state, followed through its versions, with the writes to it that are not built yet.
 * A slot holds a value of the state, or the draft of a child that was written or assigned.
 */
export class Draft implements StandIn {
  readonly kind: number
  parent?: Draft
  key?: unknown
  /** New values for keys that `value` has. */
  private edits?: SmallMap<unknown, unknown>
  /** Takes over from `edits` once keys come or go. For a Set it is a Map from each member to its slot. */
  private copy?: Container
  /** The keys in the order in which they came, kept once a nested action has removed one. */
  private order?: unknown[]
  dirty = false
  /** The value before this change, and, where they are known, the only keys that differ from it. */
  from?: Container
  editedKeys?: KeyList
  /** Made by the app in this change, so it may hold proxies. `replaces` is the value whose place it took. */
  foreign = false
  replaces?: unknown
  /** Reached through a computed value, so `parent` says nothing of its place in the state. */
  derived = false
  /** The app has assigned it somewhere, so it may be in a place that `parent` does not tell of. */
  moved = false
  /** When it was taken out of its slot: in which change, and before which build. */
  removedIn = -1
  removedBefore = -1

  constructor(
    readonly tree: DraftTree,
    public value: Container,
  ) {
    this.kind = kindOf(value)
  }

  get [STAND_IN](): StandIn {
    return this
  }

  get shape(): Container {
    return this.copy ?? this.value
  }

  slot(key: unknown): unknown {
    return this.edits?.has(key) ? this.edits.get(key) : childOf(this.shape, key)
  }

  holds(key: unknown, child: Draft): boolean {
    const slot = this.slot(key)
    return slot === child || slot === child.value
  }

  /** The draft of a child that is a container; any other child as it is. */
  child(key: unknown): unknown {
    const slot = this.slot(key)
    if (typeof slot !== 'object' || slot instanceof Draft) return slot
    const standIn = this.foreign && standInOf(slot)
    if (standIn) return this.tree.ownDraft(slot) ?? this.tree.draftAt(this, key, standIn.plain() as Container)
    return isContainer(slot) ? this.tree.draftAt(this, key, slot) : slot
  }

  /** Fills a slot, with no more ado. */
  link(key: unknown, slot: unknown): void {
    if (!this.copy && this.kind !== SET && hasKey(this.value, key))
      (this.edits ??= new SmallMap()).set(key, slot)
    else putChild(this.reshape(), key, slot)
  }

  put(key: unknown, value: unknown): void {
    const existed = hasKey(this.shape, key)
    if (existed && (this.kind === SET || Object.is(this.slot(key), value))) return
    this.tree.write(this, () => (existed ? this.put(key, old) : this.remove(key)))
    const old = existed ? this.release(key) : undefined
    if (!existed) this.order?.push(key)
    this.link(key, this.tree.slotFor(value, this, key, old))
  }

  remove(key: unknown): void {
    if (!hasKey(this.shape, key)) return
    const order = this.tree.journal && (this.order ??= keysOf(this.shape))
    const length = order?.length
    this.tree.write(this, () => {
      this.order = undefined
      this.put(key, old)
      // Each later key goes to the end again, which restores the order.
      for (const later of order!.slice(order!.lastIndexOf(key, length! - 1) + 1, length)) {
        if (!hasKey(this.shape, later)) continue
        const slot = this.slot(later)
        removeChild(this.reshape(), later)
        this.link(later, slot)
      }
    })
    const old = this.release(key)
    removeChild(this.reshape(), key)
  }

  /** Gives the elements that were removed. */
  splice(index: number, count: number, values: readonly unknown[]): unknown[] {
    if (!count && !values.length) return []
    this.tree.write(this, () => this.splice(index, values.length, removed))
    const removed = Array.from({ length: count }, (_, offset) => this.release(index + offset))
    const slots = values.map((value, offset) => this.tree.slotFor(value, this, index + offset))
    spliceInPlace(this.reshape() as unknown[], index, count, slots)
    return removed
  }

  /** A child that leaves its slot can still be written, for it may be put back somewhere else. */
  private release(key: unknown): unknown {
    const child = this.child(key)
    if (child instanceof Draft && child.parent === this) this.tree.release(child)
    return child
  }

  private reshape(): Container {
    if (!this.copy) {
      const copy = this.kind === SET ? new Map((this.value as Set<unknown>).entries()) : copyOf(this.value)
      this.edits?.forEach((slot, key) => putChild(copy, key, slot))
      this.copy = copy
      this.edits = undefined
    }
    return this.copy
  }

  /** Builds the waiting writes, its children's too, into its next value. Writes that cancel out leave the old one. */
  plain(): Container {
    const { edits, copy } = this
    this.discard()
    let next = this.value
    let editedKeys: KeyList | undefined
    if (copy) {
      const build = (slot: unknown, key: unknown): unknown =>
        slot instanceof Draft && putChild(copy, key, slot.plain())
      if (this.kind === OBJECT) for (const key of keysOf(copy)) build(childOf(copy, key), key)
      else (copy as unknown[]).forEach(build)
      next = this.kind === SET ? new Set((copy as Map<unknown, unknown>).values()) : copy
      if (shallowEqual(next, this.value)) next = this.value
    } else if (edits) {
      let changed = false
      let rowsMoved = false
      edits.forEach((slot, key) => {
        const value = slot instanceof Draft ? slot.plain() : slot
        if (slot !== value) edits.set(key, value)
        const old = childOf(next, key)
        if (Object.is(value, old)) return
        changed = true
        rowsMoved ||= this.kind === ARRAY && slot instanceof Draft && slot.from !== old
      })
      if (changed) next = revise(next, edits)
      if (!rowsMoved) editedKeys = edits
    }
    if (this.foreign) {
      this.foreign = false
      next = deepPlain(next, this.replaces)
      this.replaces = undefined
    }
    if (next !== this.value && this.from && shallowEqual(next, this.from)) next = this.from
    if (next !== this.value) this.tree.advance(this, next, editedKeys)
    return next
  }

  discard(): void {
    this.edits = this.copy = this.order = undefined
    this.dirty = false
  }
}
