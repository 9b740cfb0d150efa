import { childOf, isContainer, keysOf, valuesOf, type Container } from '../data/container.ts'
import type { Lineage } from '../data/diff.ts'
import { Draft } from './draft.ts'
import { fromComputed } from './locate.ts'
import type { NewObjects } from './new-objects.ts'
import { isInState, isLive, mayBeAnywhere, settle, wasAt, type Holders, type Place } from './places.ts'
import { contentsOf, slotsOf } from './slots.ts'
import { Versions } from './versions.ts'

/**
 * The drafts of one store. For `this.user.name = 'Ada'`:
 *
 * 1. `child` gives `user` a draft, in a slot of the root's.
 * 2. The editor writes the name into that draft's slots, which lists both drafts in `touched`.
 * 3. `finish` builds the next state: a copy of `user`, and a copy of the root that holds it.
 * 4. `endChange` makes that the base of the next change. The drafts stay, for an action that holds them over an `await`.
 */
export class DraftTree {
  readonly root: Draft
  readonly versions = new Versions()

  // These last for one change.

  /** The drafts that it wrote to, with all that hold them. */
  touched: Draft[] = []
  /** The drafts that it took out of a slot. */
  removed: Draft[] = []
  /** Made when it first assigns an object. */
  newObjects?: NewObjects
  /** Made when it first has to search the state for a draft. */
  holders?: Holders

  constructor(state: object) {
    this.root = new Draft(this, state as Container)
    this.versions.set(state, this.root)
  }

  /** The draft of a child that is a container; any other child as it is. */
  child(draft: Draft, key: unknown): unknown {
    const slot = childOf(contentsOf(draft), key)
    if (Draft.is(slot)) return slot.isBox ? this.child(slot, 0) : slot
    if (!isContainer(slot)) return slot
    if (draft.computedAt) return fromComputed(this, slot, draft.computedAt)

    const child = this.#draftFor(slot, draft, key)
    if (child.computedAt) child.slots = child.computedAt = undefined
    child.anywhere = false
    slotsOf(draft)
    child.moveTo(draft, key)
    return child
  }

  /** A new draft, unless one of this data has lost its slot and may be the one that belongs here. */
  #draftFor(data: Container, holder: Draft, key: unknown): Draft {
    const known = this.versions.get(data)
    const twin = known?.value === data ? known : undefined
    // Data that is in two places, or in a part that has left the state, is no version of its first draft.
    if (!isLive(holder) || (twin && isLive(twin))) return new Draft(this, data)
    const draft = twin && (mayBeAnywhere(twin) || wasAt(twin, holder, key)) ? twin : new Draft(this, data)
    this.versions.set(data, draft)
    return draft
  }

  /** Gives an entry's key and its value their drafts. */
  readEntry(draft: Draft, key: unknown): void {
    if (Draft.is(key)) this.child(key, 0)
    this.child(draft, key)
  }

  readChildren(draft: Draft): void {
    for (const key of keysOf(slotsOf(draft))) this.readEntry(draft, key)
  }

  /** A draft's data with every write so far, for a read in the middle of a change. */
  read(draft = this.root): Container {
    if (!draft.isStale) return draft.value
    this.versions.builds++
    this.versions.replacedAt ??= new Map()
    this.newObjects?.build(slotsOf)
    return draft.build()
  }

  /** The next state. */
  finish(): Container {
    this.versions.replacedAt = undefined
    this.newObjects?.finish(slotsOf)
    for (const draft of this.touched) draft.build()
    return this.root.value
  }

  /** Tells the diff what each built container was before, and which of its keys can differ. */
  readonly lineage: Lineage = (value) => {
    const draft = this.versions.get(value as object)
    if (!draft || draft.value !== value || !draft.isTouched) return undefined
    return { from: draft.base, editedKeys: draft.editedKeys }
  }

  /** Makes the built state the base of the next change. Returns the slots that lost a draft to another. */
  endChange(): Place[] {
    const shared = settle(this.touched, this.removed)
    for (const draft of this.touched) {
      // The app's own object is a version too, unless it already leads to a draft in the state.
      if (draft.isNew && draft.isHome && !isInState(this.versions.get(draft.base)))
        this.versions.set(draft.base, draft)
      draft.endChange()
    }
    this.touched = []
    this.removed = []
    this.newObjects = this.holders = undefined
    return shared
  }

  /** Between changes: swaps the state, and the `versions` of some drafts. Children that are still there keep their slots. */
  replace(state: object, versions = new Map<Draft, Container>()): void {
    const children: Draft[] = []
    versions.set(this.root, state as Container).forEach((version, draft) => {
      for (const slot of draft.slots ? [...keysOf(draft.slots), ...valuesOf(draft.slots)] : [])
        if (Draft.is(slot)) children.push(slot)
      draft.resetTo(version)
      this.versions.set(version, draft)
    })
    for (const child of children) child.loseHome()
    for (const child of children) {
      const { parent, key } = child
      if (childOf(parent!.value, key) !== child.value) continue
      slotsOf(parent!)
      child.moveTo(parent!, key)
    }
    this.holders = undefined
  }
}
