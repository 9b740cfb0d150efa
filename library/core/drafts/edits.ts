import {
  childOf,
  emptyLike,
  hasKey,
  isContainer,
  keysOf,
  putChild,
  removeChild,
  spliceInPlace,
  type Container,
} from '../data/container.ts'
import type { DraftTree } from './draft-tree.ts'
import { Draft, RESHAPED } from './draft.ts'
import { collectionKey, createBox, slotFor, slotsOf } from './slots.ts'

/** The writes to a tree's drafts, with a journal by which those of an action that throws are taken back. */
export class DraftEditor {
  /** While an action runs: how to take back what it has done, oldest first. */
  journal?: (() => unknown)[]
  /** For each draft that has lost a key in this action: its keys, in the order in which they came. */
  readonly #keyOrders = new Map<Draft, unknown[]>()
  /** The drafts that got a key back, which is then at their end. */
  readonly #disordered = new Set<Draft>()
  readonly #tree: DraftTree

  constructor(tree: DraftTree) {
    this.#tree = tree
  }

  /** Runs `fn`, and takes its writes back if it throws. */
  atomically<Result>(fn: () => Result): Result {
    const outer = this.journal
    const journal = (this.journal ??= [])
    const start = journal.length
    try {
      return fn()
    } catch (error) {
      while (journal.length > start) journal.pop()!()
      this.#disordered.forEach((draft) => this.#restoreOrder(draft))
      this.#disordered.clear()
      throw error
    } finally {
      this.journal = outer
      if (!outer) this.#keyOrders.clear()
    }
  }

  /** Sets a key of an object or a Map, or an index that an array has. */
  put(draft: Draft, key: unknown, value: unknown): void {
    const slots = this.#slotsToWrite(draft)
    const existed = hasKey(slots, key)
    const old = this.#tree.child(draft, key)
    const slot = this.#assigned(value, old)
    if (existed && Object.is(old, slot)) return
    // The diff has to be told where rows may have moved.
    if (Array.isArray(slots) && Draft.is(slot)) draft.touch(RESHAPED)
    this.#fill(draft, key, slot)
    if (existed) this.journal?.push(() => this.#fill(draft, key, old))
    else this.#noteAdded(draft, key)
  }

  /** `map.set(given, value)` or `set.add(given)`. */
  add(draft: Draft, given: unknown, value: unknown): void {
    const slots = this.#slotsToWrite(draft)
    let key = collectionKey(draft, given)
    if (isContainer(key)) {
      this.#assigned(given)
      key = createBox(draft, given, true)
    }
    if (slots instanceof Map) return this.put(draft, key, value)
    if (hasKey(slots, key)) return
    putChild(slots, key, key)
    this.#noteAdded(draft, key)
  }

  remove(draft: Draft, key: unknown): void {
    const slots = this.#slotsToWrite(draft)
    if (!hasKey(slots, key)) return
    if (this.journal && !this.#keyOrders.has(draft)) this.#keyOrders.set(draft, keysOf(slots))
    // A computed value may have given what is removed, which then has to be this very draft.
    this.#tree.readEntry(draft, key)
    const old = childOf(slots, key)
    this.#empty(draft, key)
    this.journal?.push(() => {
      this.#fill(draft, key, old)
      this.#disordered.add(draft)
    })
  }

  /** Gives the elements that were removed. */
  splice(draft: Draft, index: number, count: number, values: readonly unknown[]): unknown[] {
    if (!count && !values.length) return []
    const slots = this.#slotsToWrite(draft) as unknown[]
    const removed = Array.from({ length: count }, (_, offset) => this.#tree.child(draft, index + offset))
    const added = values.map((value) => this.#assigned(value))
    const swap = (going: unknown[], coming: unknown[]): void => {
      going.forEach((slot) => this.#noteRemoved(slot))
      coming.forEach((slot) => draft.hold(RESHAPED, slot))
      spliceInPlace(slots, index, going.length, coming)
      draft.touch(RESHAPED)
    }
    swap(removed, added)
    this.journal?.push(() => swap(added, removed))
    return removed
  }

  /** Writes a whole state, as `setState` does inside an action. */
  putState(state: Container): void {
    const { root, newObjects } = this.#tree
    const old = this.#tree.read()
    // This is a snapshot, also where the action has edited a part of it that it assigned before.
    newObjects?.drafts.clear()
    for (const key of keysOf(old)) if (!hasKey(state, key)) this.remove(root, key)
    for (const key of keysOf(state)) {
      const value = childOf(state, key)
      if (!hasKey(old, key) || !Object.is(childOf(old, key), value)) this.put(root, key, value)
    }
  }

  #slotsToWrite(draft: Draft): Container {
    const slots = slotsOf(draft)
    if (draft.isNew) this.#tree.newObjects!.written.add(draft)
    return slots
  }

  #assigned(value: unknown, replaced?: unknown): unknown {
    const slot = slotFor(this.#tree, value)
    if (Draft.is(slot) && slot.isNew) {
      const known = Draft.is(replaced) && !replaced.isNew ? replaced.base : undefined
      this.#tree.newObjects!.assigned.set(slot.base, known)
    }
    return slot
  }

  #fill(draft: Draft, key: unknown, slot: unknown): void {
    this.#noteRemoved(childOf(draft.slots!, key))
    putChild(draft.slots!, key, draft.hold(key, slot))
    draft.touch(key)
  }

  #empty(draft: Draft, key: unknown): void {
    this.#noteRemoved(key)
    this.#noteRemoved(childOf(draft.slots!, key))
    removeChild(draft.slots!, key)
    draft.touch(RESHAPED)
  }

  #noteRemoved(slot: unknown): void {
    if (Draft.is(slot)) this.#tree.removed.push(slot)
  }

  #noteAdded(draft: Draft, key: unknown): void {
    draft.touch(RESHAPED)
    const order = this.#keyOrders.get(draft)
    order?.push(key)
    this.journal?.push(() => {
      order?.pop()
      this.#empty(draft, key)
    })
  }

  /** Into new slots, since a loop over the old ones would meet each key again. */
  #restoreOrder(draft: Draft): void {
    const old = draft.slots!
    const slots = (draft.slots = emptyLike(old))
    draft.boxes = undefined
    for (const key of this.#keyOrders.get(draft)!) {
      removeChild(slots, key)
      if (hasKey(old, key)) putChild(slots, key, childOf(old, key))
    }
  }
}
