import { childOf, isContainer, keysOf, type Container } from './container.ts'
import type { DraftTree } from './draft-tree.ts'
import { Draft } from './draft.ts'
import type { Keys } from './path.ts'
import { standInOf } from './plain.ts'

interface Place {
  holder?: Place
  key?: unknown
}

/** Finds where in the state a draft is now, after other writes may have moved it or its parents. */
export class DraftPlaces {
  /** The place of every container, made at the first search and kept until one comes, goes or is built. */
  private index?: Map<unknown, Place>
  /** How far the last row had moved. Its neighbours have mostly moved as far. */
  private shift = 0

  constructor(private readonly tree: DraftTree) {}

  forget(): void {
    this.index = undefined
  }

  /** Whether it is where it was last seen. */
  inPlace(draft: Draft): boolean {
    return draft === this.tree.root || (!!draft.parent?.holds(draft.key, draft) && this.inPlace(draft.parent))
  }

  /**
   * Brings a draft's `parent` and `key` up to date. It is looked for along the path by which it was read, and
   * elsewhere only if it was put there: a copy of the same data under another key is not the object that was meant.
   */
  locate(draft: Draft): boolean {
    if (this.follow(draft) === draft) return true
    for (let at: Draft | undefined = draft; at; at = at.parent)
      if (at.moved || at.derived) return this.search(draft)
    return false
  }

  /** The draft itself if its path still leads to it, or else what has taken its place. */
  private follow(draft: Draft): Draft | undefined {
    if (draft === this.tree.root || this.tree.isLoose(draft)) return draft
    const holder = draft.parent && !draft.derived ? this.follow(draft.parent) : undefined
    if (!holder || this.findIn(holder, draft)) return holder && draft
    const successor = holder.child(draft.key)
    return successor instanceof Draft ? successor : undefined
  }

  private findIn(holder: Draft, draft: Draft): boolean {
    const { key } = draft
    const settle = (at: unknown): boolean => {
      if (!holder.holds(at, draft)) return false
      draft.parent = holder
      draft.key = at
      return true
    }
    if (settle(key)) return true
    if (!Array.isArray(holder.shape) || typeof key !== 'number') return false
    const { length } = holder.shape
    const guess = Math.max(0, Math.min(key + this.shift, length - 1))
    for (let distance = 0; distance < length; distance++) {
      if (!settle(guess - distance) && !settle(guess + distance)) continue
      this.shift = (draft.key as number) - key
      return true
    }
    return false
  }

  private search(draft: Draft): boolean {
    const place = (this.index ??= this.survey()).get(draft.value)
    if (!place?.holder) return false
    const path: unknown[] = []
    for (let at = place.holder; at.holder; at = at.holder) path.unshift(at.key)
    const parent = this.draftAt(path)
    if (!parent?.holds(place.key, draft)) return false
    draft.parent = parent
    draft.key = place.key
    draft.derived = false
    return true
  }

  private survey(): Map<unknown, Place> {
    const { root } = this.tree
    const index = new Map<unknown, Place>([[root.value, {}]])
    const open: (Draft | Container)[] = [root]
    for (const node of open) {
      const isDraft = node instanceof Draft
      const holder = index.get(isDraft ? node.value : node)
      for (const key of keysOf(isDraft ? node.shape : node)) {
        const held = isDraft ? node.slot(key) : childOf(node, key)
        const slot = standInOf(held) ? this.tree.ownDraft(held) : held
        const value = slot instanceof Draft ? slot.value : slot
        if (!isContainer(value) || index.has(value)) continue
        index.set(value, { holder, key })
        open.push(slot as Draft | Container)
      }
    }
    return index
  }

  draftAt(path: Keys): Draft | undefined {
    const found = path.reduce((at, key) => (at instanceof Draft ? at.child(key) : undefined), this.tree.root)
    return found instanceof Draft ? found : undefined
  }

  /** Where a draft is in the state, if it is there. */
  pathOf(draft: Draft): Keys | undefined {
    if (draft.derived || !this.locate(draft)) return undefined
    const path: unknown[] = []
    for (let at: Draft | undefined = draft; at !== this.tree.root; at = at.parent) {
      if (!at) return undefined
      path.unshift(at.key)
    }
    return path
  }
}
