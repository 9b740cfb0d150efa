import { childOf, isContainer, keysOf, type Container } from './container.ts'
import type { KeyList, Lineage } from './diff.ts'
import { Draft } from './draft.ts'
import type { Patch } from './patch.ts'
import type { Keys } from './path.ts'
import { standInOf } from './plain.ts'

/** Thrown by a write to an object that has left the state. The view that was written says whose write it was. */
export const LOST = Symbol()

/** The drafts of one store: it keeps one for each object, and knows where in the state each one is. */
export class DraftTree {
  readonly root: Draft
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
    else if (draft.dirty || this.inPlace(draft)) {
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

  /** What a slot holds for a value that the app assigns. */
  slotFor(value: unknown, parent?: Draft, key?: unknown, replaced?: unknown): unknown {
    const standIn = standInOf(value)
    const own = standIn && 'draft' in standIn ? standIn.draft : standIn
    if (own instanceof Draft && own.tree === this) return own
    if (standIn) value = standIn.plain()
    if (!isContainer(value)) return value
    const draft = new Draft(this, value)
    if (!this.drafts.has(value)) this.drafts.set(value, draft)
    draft.parent = parent
    draft.key = key
    draft.foreign = !standIn
    draft.replaces = replaced instanceof Draft ? replaced.value : undefined
    return draft
  }

  release(draft: Draft): void {
    draft.removedIn = this.change
    draft.removedBefore = this.builds
  }

  /** Gets a draft ready for a write, by linking it and its ancestors into their slots. */
  open(draft: Draft): void {
    if (draft.dirty) return
    if (draft !== this.root && draft.removedBefore !== this.builds) {
      if (this.locate(draft)) {
        this.open(draft.parent!)
        draft.parent!.link(draft.key, draft)
      } else if (!this.leftInThisChange(draft)) throw LOST
    }
    draft.dirty = true
    this.dirty.push(draft)
  }

  private leftInThisChange(draft?: Draft): boolean {
    return !!draft && (draft.removedIn === this.change || this.leftInThisChange(draft.parent))
  }

  private inPlace(draft: Draft): boolean {
    return draft === this.root || (!!draft.parent?.holds(draft.key, draft) && this.inPlace(draft.parent))
  }

  /** Brings a draft's `parent` and `key` up to date: it may have moved within its parent, or anywhere else. */
  private locate(draft: Draft, searchAll = true): boolean {
    if (draft === this.root || draft.removedBefore === this.builds) return true
    const { parent } = draft
    if (parent && !draft.derived && this.locate(parent, false)) {
      if (parent.holds(draft.key, draft)) return true
      const keys = keysOf(parent.shape)
      const at = keys.findIndex((key) => parent.holds(key, draft))
      if (at >= 0) return ((draft.key = keys[at]), true)
    }
    return searchAll && this.search(draft)
  }

  private search(sought: Draft): boolean {
    const routes = new Map<unknown, Keys>([[this.root, []]])
    for (const [holder, route] of routes) {
      const isDraft = holder instanceof Draft
      for (const key of keysOf(isDraft ? holder.shape : (holder as Container))) {
        const slot = isDraft ? holder.slot(key) : childOf(holder as Container, key)
        if (slot === sought || slot === sought.value) {
          sought.parent = this.draftByPath(route)
          sought.key = key
          sought.derived = false
          return true
        }
        const inner = standInOf(slot) ? this.slotFor(slot) : slot
        if (!routes.has(inner) && (inner instanceof Draft || isContainer(inner)))
          routes.set(inner, [...route, key])
      }
    }
    return false
  }

  draftByPath(path: Keys): Draft {
    return path.reduce((draft: Draft, key) => {
      const child = draft.child(key)
      if (child instanceof Draft) return child
      throw LOST
    }, this.root)
  }

  /** Where a draft is in the state, if it is there. */
  pathOf(draft: Draft): Keys | undefined {
    if (draft.derived || !this.locate(draft)) return undefined
    const path: unknown[] = []
    for (let at: Draft | undefined = draft; at !== this.root; at = at.parent) {
      if (!at) return undefined
      path.unshift(at.key)
    }
    return path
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
    }
    return this.root.value
  }

  /** Swaps the whole state, as one more write of this change. */
  replace(state: object): void {
    const old = this.build()
    this.journal?.push(() => this.replace(old))
    this.advance(this.root, state as Container)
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
    this.change++
    this.builds++
  }
}
