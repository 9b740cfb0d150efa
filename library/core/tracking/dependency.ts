import type { ComputedInfo, StorePart, Subscription } from '../../probe/types.ts'
import type { Change } from '../data/change.ts'
import { childOf, hasKey, keysOf, kindOf, sameOrder, type Container } from '../data/container.ts'
import type { Patch } from '../data/patch.ts'
import { keyIn, type Keys } from '../data/path.ts'
import type { PathTrie } from './path-trie.ts'

/** A value that can be depended on, in whole or by path: a store's state, a computed value or a signal. */
export interface Source {
  readonly trie: PathTrie<Dependency>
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

/** Whoever is woken through a dependency. */
export interface Dependent extends Subscription {
  wake(): void
  /** While the devtools listen: what has reached it since its last wake was explained. */
  hits?: [Dependency, Trigger][]
}

/** What reached a dependency: a changed path, or the subscriber of a computed value that was woken first. */
export type Trigger =
  { store: StorePart; change: Change; patches: readonly Patch[]; path: Keys } | { via: Dependent }

/** One path of one source, with what was seen there. */
export class Dependency {
  subscriber?: Dependent
  node?: PathTrie<Dependency>
  before?: Dependency
  after?: Dependency
  /** Filed in the middle of an action. */
  declare provisional?: boolean
  #seen: unknown
  /** A digest of the containers on the way. A selector may have branched on a parent being absent, or an array. */
  readonly #route: number

  constructor(
    readonly source: Source,
    readonly path: Keys,
    root: unknown,
    readonly keysOnly = false,
  ) {
    const { value, route } = follow(root, path)
    this.#seen = value
    this.#route = route
  }

  differsIn(root: unknown): boolean {
    const { value, route } = follow(root, this.path)
    if (route !== this.#route) return true
    if (Object.is(value, this.#seen)) return false
    if (!this.keysOnly || kindOf(value) !== kindOf(this.#seen)) return true
    if (!sameOrder(keysOf(value as Container), keysOf(this.#seen as Container))) return true
    this.#seen = value
    return false
  }

  changed(): boolean {
    try {
      return this.differsIn(this.source.current())
    } catch {
      // A computed value threw. Whoever read it runs again and meets the error itself.
      return true
    }
  }
}

function follow(value: unknown, path: Keys): { value: unknown; route: number } {
  let route = 0
  for (const step of path) {
    const kind = kindOf(value)
    const key = keyIn(value, step)
    const present = kind > 0 && hasKey(value as Container, key)
    route = (route * 31 + kind * 2 + (present ? 1 : 2)) | 0
    // A path may end inside a string or a class instance, so such a value stands for all that is below it.
    if (!present) return { value: kind ? undefined : value, route }
    value = childOf(value as Container, key)
  }
  return { value, route }
}

/** A computed value keeps its error until what it read changes, so the error can stand for its value. */
export function valueOrError(source: Source): unknown {
  try {
    return source.current()
  } catch (error) {
    return error
  }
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
