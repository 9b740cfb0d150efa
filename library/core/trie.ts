import type { Dependency } from './dependency.ts'
import type { Patch } from './patch.ts'
import { normalKey } from './path.ts'

const PAST_ANY_INDEX = 2 ** 30 - 1

type Visit = (dependency: Dependency) => void

/** Dependencies, filed under their paths. */
export class PathTrie {
  private children?: Map<unknown, PathTrie>
  /** A linked list: a node may hold one dependency or a hundred thousand, and each leaves in constant time. */
  private first?: Dependency
  private round = 0
  private visits = 0
  private shiftedFrom = PAST_ANY_INDEX

  constructor(
    private readonly parent?: PathTrie,
    private readonly key?: unknown,
  ) {}

  get empty(): boolean {
    return !this.first && !this.children?.size
  }

  add(dependency: Dependency, depth = 0): void {
    if (depth < dependency.path.length) {
      const key = normalKey(dependency.path[depth])
      let child = (this.children ??= new Map()).get(key)
      if (!child) this.children.set(key, (child = new PathTrie(this, key)))
      return child.add(dependency, depth + 1)
    }
    dependency.node = this
    dependency.after = this.first
    if (this.first) this.first.before = dependency
    this.first = dependency
  }

  /** Called on the dependency's own node. */
  remove(dependency: Dependency): void {
    const { before, after } = dependency
    if (before) before.after = after
    else this.first = after
    if (after) after.before = before
    dependency.node = dependency.before = dependency.after = undefined
    this.prune()
  }

  private prune(): void {
    if (!this.parent || !this.empty) return
    this.parent.children!.delete(this.key)
    this.parent.prune()
  }

  /** Oldest first. */
  private visitOwn(visit: Visit): void {
    let dependency = this.first
    while (dependency?.after) dependency = dependency.after
    for (; dependency; dependency = dependency.before) visit(dependency)
  }

  visitAll(visit: Visit): void {
    this.visitOwn(visit)
    this.children?.forEach((child) => child.visitAll(visit))
  }

  /**
   * Visits the dependencies at, above and below a patch. All patches of one change share a `round`, in which a
   * node above them is visited at most `limit` times, so a change of many paths stays linear.
   */
  visitPatch(patch: Patch, round: number, limit: number, visit: Visit, depth = 0): void {
    const { path } = patch
    if (depth === path.length && patch.op !== 'splice') return this.visitAll(visit)

    if (this.round !== round) {
      this.round = round
      this.visits = 0
      this.shiftedFrom = PAST_ANY_INDEX
    }
    if (this.visits++ < limit) this.visitOwn(visit)
    if (depth < path.length) {
      this.children?.get(normalKey(path[depth]))?.visitPatch(patch, round, limit, visit, depth + 1)
    } else if (patch.op === 'splice' && patch.index < this.shiftedFrom) {
      // The elements from here on may have moved, and `length` is among the children.
      const covered = this.shiftedFrom
      this.shiftedFrom = patch.index
      this.children?.forEach((child, key) => {
        if (typeof key !== 'number' || (key >= patch.index && key < covered)) child.visitAll(visit)
      })
    }
  }
}
