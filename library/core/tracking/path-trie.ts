import type { Patch } from '../data/patch.ts'
import { normalKey, type Keys } from '../data/path.ts'

/** What the trie needs of a dependency. Each node links its own, so one leaves in constant time however many there are. */
export interface Filed<Entry extends Filed<Entry>> {
  readonly path: Keys
  node?: PathTrie<Entry>
  before?: Entry
  after?: Entry
}

/** For the nodes above the patches of one change: how often each was visited, and from which index rows have moved. */
type Progress<Node> = Map<Node, { visits: number; shiftedFrom: number }>

/** Dependencies, filed under their paths. */
export class PathTrie<Entry extends Filed<Entry>> {
  #children?: Map<unknown, PathTrie<Entry>>
  #last?: Entry

  constructor(
    private readonly parent?: PathTrie<Entry>,
    private readonly key?: unknown,
  ) {}

  get empty(): boolean {
    return !this.#last && !this.#children?.size
  }

  add(entry: Entry, depth = 0): void {
    if (depth < entry.path.length) {
      const key = normalKey(entry.path[depth])
      let child = (this.#children ??= new Map()).get(key)
      if (!child) this.#children.set(key, (child = new PathTrie(this, key)))
      return child.add(entry, depth + 1)
    }
    entry.node = this
    entry.before = this.#last
    if (this.#last) this.#last.after = entry
    this.#last = entry
  }

  /** Called on the entry's own node. */
  remove(entry: Entry): void {
    const { before, after } = entry
    if (before) before.after = after
    if (after) after.before = before
    else this.#last = before
    entry.node = entry.before = entry.after = undefined
    this.#prune()
  }

  #prune(): void {
    if (!this.parent || !this.empty) return
    this.parent.#children!.delete(this.key)
    this.parent.#prune()
  }

  /** Oldest first. */
  #visitOwn(visit: (entry: Entry) => void): void {
    let entry = this.#last
    while (entry?.before) entry = entry.before
    for (; entry; entry = entry.after) visit(entry)
  }

  visitAll(visit: (entry: Entry) => void): void {
    this.#visitOwn(visit)
    this.#children?.forEach((child) => child.visitAll(visit))
  }

  /**
   * Visits the entries at, above and below each patch of a change. A node above many patches is visited at most
   * `limit` times, so a change of many paths stays linear.
   */
  visitChange(patches: readonly Patch[], limit: number, visit: (entry: Entry, patch: Patch) => void): void {
    const progress: Progress<PathTrie<Entry>> = new Map()
    if (this.empty) return
    for (const patch of patches) this.#visitPatch(patch, 0, progress, limit, (entry) => visit(entry, patch))
  }

  #visitPatch(
    patch: Patch,
    depth: number,
    progress: Progress<PathTrie<Entry>>,
    limit: number,
    visit: (entry: Entry) => void,
  ): void {
    const { path } = patch
    if (depth === path.length && patch.op !== 'splice') return this.visitAll(visit)

    const done = progress.get(this) ?? { visits: 0, shiftedFrom: Infinity }
    progress.set(this, done)
    if (done.visits++ < limit) this.#visitOwn(visit)
    if (depth < path.length) {
      const child = this.#children?.get(normalKey(path[depth]))
      if (child) child.#visitPatch(patch, depth + 1, progress, limit, visit)
    } else if (patch.op === 'splice' && patch.index < done.shiftedFrom) {
      // The elements from here on may have moved, and `length` is among the children.
      const covered = done.shiftedFrom
      done.shiftedFrom = patch.index
      this.#children?.forEach((child, key) => {
        if (typeof key !== 'number' || (key >= patch.index && key < covered)) child.visitAll(visit)
      })
    }
  }
}
