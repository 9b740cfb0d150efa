import { childOf, isContainer, type Container } from './container.ts'
import type { KeyList, Lineage } from './diff.ts'
import { DraftPlaces } from './draft-places.ts'
import { Draft } from './draft.ts'
import type { Patch } from './patch.ts'
import { plain, standInOf } from './plain.ts'

/** Thrown by a write to an object that has left the state. The view that was written says whose write it was. */
export const LOST = Symbol()

/** The drafts of one store: it keeps one for each object, and builds their writes into the next state. */
export class DraftTree {
  readonly root: Draft
  readonly places = new DraftPlaces(this)
  /** While a nested action runs: how to take back each of its writes. */
  journal?: (() => unknown)[]
  /** Every version of an object leads to its draft. */
  private readonly drafts = new WeakMap<object, Draft>()
  /** The drafts of objects that are in more than one place, and so may change in one place alone. */
  private readonly aliases = new WeakMap<Draft, Map<unknown, Draft>>()
  dirty: Draft[] = []
  private advanced: Draft[] = []
  private change = 0
  private builds = 0

  constructor(state: object) {
    this.root = new Draft(this, state as Container)
  }

  readonly lineage: Lineage = (value) => {
    const draft = value === this.root.value ? this.root : this.drafts.get(value as object)
    return draft?.value === value ? draft : undefined
  }

  known(value: unknown): Draft | undefined {
    return this.drafts.get(value as object)
  }

  /** The draft for a container that was found in a slot. */
  draftAt(parent: Draft | undefined, key: unknown, value: Container): Draft {
    let draft = this.drafts.get(value)
    const derived = !parent || parent.derived
    if (draft?.value !== value) this.drafts.set(value, (draft = new Draft(this, value)))
    else if (derived || (draft.parent === parent && draft.key === key && !draft.dirty)) return draft
    else if (draft.dirty || this.places.inPlace(draft)) {
      const aliases = this.aliases.get(parent) ?? new Map<unknown, Draft>()
      this.aliases.set(parent, aliases)
      draft = aliases.get(key)
      if (draft?.value !== value || draft.dirty) aliases.set(key, (draft = new Draft(this, value)))
    }
    draft.parent = parent
    draft.key = key
    draft.derived = derived
    draft.foreign ||= !!parent?.foreign
    draft.removedIn = draft.removedBefore = -1
    return draft
  }

  /** The draft behind one of this store's proxies. */
  ownDraft(value: unknown): Draft | undefined {
    const standIn = standInOf(value)
    const draft = standIn && 'draft' in standIn ? standIn.draft : standIn
    return draft instanceof Draft && draft.tree === this ? draft : undefined
  }

  /** What a slot holds for a value that the app assigns. */
  slotFor(value: unknown, parent: Draft, key: unknown, replaced?: unknown): unknown {
    if (typeof value !== 'object') return value
    this.places.forget()
    const own = this.ownDraft(value)
    if (own) {
      own.moved = true
      return own
    }
    const data = plain(value)
    if (!isContainer(data)) return data
    const draft = new Draft(this, data)
    if (!this.drafts.has(data)) this.drafts.set(data, draft)
    draft.parent = parent
    draft.key = key
    draft.foreign = data === value
    if (replaced instanceof Draft) draft.replaces = replaced.foreign ? replaced.replaces : replaced.value
    return draft
  }

  release(draft: Draft): void {
    this.places.forget()
    draft.removedIn = this.change
    draft.removedBefore = this.builds
  }

  /** Whether it was taken out of its slot since the last build. Wherever it is put, that slot holds the draft itself. */
  isLoose(draft: Draft): boolean {
    return draft.removedBefore === this.builds
  }

  /** Gets a draft ready for a write, by linking it and its ancestors into their slots. */
  open(draft: Draft): void {
    if (!draft.dirty) {
      if (draft !== this.root && !this.isLoose(draft)) {
        if (this.places.locate(draft)) {
          this.open(draft.parent!)
          draft.parent!.link(draft.key, draft)
        } else if (!this.leftInThisChange(draft)) throw LOST
      }
      draft.dirty = true
      this.dirty.push(draft)
    }
  }

  /** Opens a draft for a write that `takeBack` undoes, should a nested action throw. */
  write(draft: Draft, takeBack: () => unknown): void {
    this.open(draft)
    if (!this.journal) return
    // A build may copy the write into an ancestor that has left the state, and that comes back with the rest.
    const links: [Draft, unknown, Draft][] = []
    for (let at = draft; at.parent; at = at.parent) links.push([at.parent, at.key, at])
    this.journal.push(() => {
      takeBack()
      for (const [parent, key, child] of links) {
        if (this.known(parent.slot(key)) !== child || !child.dirty) continue
        this.open(parent)
        parent.link(key, child)
      }
    })
  }

  private leftInThisChange(draft?: Draft): boolean {
    return !!draft && (draft.removedIn === this.change || this.leftInThisChange(draft.parent))
  }

  advance(draft: Draft, value: Container, editedKeys?: KeyList): void {
    draft.editedKeys = draft.from ? undefined : editedKeys
    if (!draft.from) {
      draft.from = draft.value
      this.advanced.push(draft)
    }
    draft.value = value
    if (draft !== this.root) this.drafts.set(value, draft)
  }

  /** The state with every write so far. */
  build(): Container {
    if (this.dirty.length) {
      const dirty = this.dirty
      this.dirty = []
      for (const draft of dirty) if (draft.dirty) draft.plain()
      this.builds++
      this.places.forget()
    }
    return this.root.value
  }

  /** Swaps the whole state, as one more write of this change. */
  replace(state: object): void {
    const old = this.build()
    this.journal?.push(() => this.replace(old))
    this.advance(this.root, state as Container)
    this.places.forget()
  }

  /** After patches that edited objects where they stand, the drafts that the app holds follow those objects. */
  carry(previous: object, next: object, patches: readonly Patch[]): void {
    const shifted = new Set(patches.flatMap(({ op, path }) => (op === 'splice' ? path.length : [])))
    for (const { op, path } of patches) {
      let [before, after]: unknown[] = [previous, next]
      for (const [depth, key] of (op === 'splice' ? path : path.slice(0, -1)).entries()) {
        // Past a splice, an index no longer means the same row in both states.
        if (!isContainer(before) || !isContainer(after) || (Array.isArray(before) && shifted.has(depth)))
          break
        ;[before, after] = [childOf(before, key), childOf(after, key)]
        const draft = this.lineage(before) as Draft | undefined
        if (draft && isContainer(after)) this.advance(draft, after)
      }
    }
  }

  /** Ends the change. Unless it is kept, each draft goes back to the value that it had before. */
  close(keep: boolean): void {
    for (const draft of this.dirty) draft.discard()
    for (const draft of this.advanced) {
      if (!keep) draft.value = draft.from!
      draft.from = draft.editedKeys = undefined
    }
    this.dirty = []
    this.advanced = []
    this.places.forget()
    this.change++
    this.builds++
  }
}
