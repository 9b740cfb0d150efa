import { childOf, hasKey, keysOf, kindOf, sameOrder, type Container } from './container.ts'
import type { Observer } from './observer.ts'
import { keyIn, type Keys } from './path.ts'
import type { PathTrie } from './trie.ts'
import type { ComputedInfo, StorePart } from '../probe/types.ts'

/** A value that can be depended on, in whole or by path: a store's state, a computed value or a signal. */
export interface Source {
  readonly trie: PathTrie
  current(): unknown
  /** The value that the server rendered, where that may differ. */
  serverValue?(): unknown
  /** Told when the first dependency arrives, and when the last one goes. */
  setWatched?(watched: boolean): void
  /** While a change is half made: the dependencies filed since, which saw a state that may never commit. */
  provisional?: Dependency[]
  /** A store's computed values, which read like keys of its state. */
  readonly computed?: ReadonlyMap<unknown, Source>
  /** What a computed value read. */
  readonly dependencies?: readonly Dependency[]
  /** What the devtools call a source that is not a store, such as `undoable(cart)`. */
  readonly label?: string
  readonly part?: StorePart
  readonly info?: ComputedInfo
}

/** One path of one source, with what was seen there. */
export class Dependency {
  observer?: Observer
  node?: PathTrie
  before?: Dependency
  after?: Dependency
  /** Filed in the middle of an action. */
  provisional = false
  private seen: unknown
  /** A digest of the containers on the way. A reader may have branched on a parent being absent, or an array. */
  private route = 0

  constructor(
    readonly source: Source,
    readonly path: Keys,
    root: unknown,
    readonly keysOnly = false,
  ) {
    this.seen = follow(root, path)
    this.route = lastRoute
  }

  differsIn(root: unknown): boolean {
    const value = follow(root, this.path)
    if (lastRoute !== this.route) return true
    if (Object.is(value, this.seen)) return false
    if (!this.keysOnly || kindOf(value) !== kindOf(this.seen)) return true
    if (!sameOrder(keysOf(value as Container), keysOf(this.seen as Container))) return true
    this.seen = value
    return false
  }

  changed(): boolean {
    try {
      return this.differsIn(this.source.current())
    } catch {
      // A computed value threw. Its reader runs again and meets the error itself.
      return true
    }
  }
}

/** The second result of `follow`, kept here because that runs for each dependency at each wake. */
let lastRoute = 0

function follow(value: unknown, path: Keys): unknown {
  lastRoute = 0
  for (const step of path) {
    const kind = kindOf(value)
    const key = keyIn(value, step)
    const present = kind > 0 && hasKey(value as Container, key)
    lastRoute = (lastRoute * 31 + kind * 2 + (present ? 1 : 2)) | 0
    // A path may end inside a string or a class instance, so such a value stands for all that is below it.
    if (!present) return kind ? undefined : value
    value = childOf(value as Container, key)
  }
  return value
}

export const anyChanged = (dependencies: readonly Dependency[]): boolean =>
  dependencies.some((dependency) => dependency.changed())

/** Whether any of the sources is under the dependencies, through computed values too. */
export function restsOnAny(dependencies: readonly Dependency[], sources: ReadonlySet<unknown>): boolean {
  const under = new Set(dependencies.map(({ source }) => source))
  for (const source of under) {
    if (sources.has(source)) return true
    source.dependencies?.forEach((inner) => under.add(inner.source))
  }
  return false
}
