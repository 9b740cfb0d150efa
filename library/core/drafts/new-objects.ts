import { copyOf, keysOf, shallowEqual, type Container } from '../data/container.ts'
import { proxyHolders } from '../data/unwrap.ts'
import type { Draft } from './draft.ts'

/** Comparing more entries than this at every read would make a loop quadratic. */
const MAX_COMPARED = 200

/**
 * The objects that the app has assigned in this change. They are never written to: each gets a draft. The app may
 * still change one through its own variable, and as long as it has not also done so through `this`, that counts.
 */
export class NewObjects {
  /** By the app's object. */
  readonly drafts = new Map<unknown, Draft>()
  /** Each object that was assigned itself, with the state's data that it replaced. */
  readonly assigned = new Map<Container, unknown>()
  /** The drafts that no build has looked into yet. */
  readonly #unbuilt: Draft[] = []
  /** The drafts that were written to. */
  readonly written = new Set<Draft>()
  /** Whether the app changed an object in a way that the state, or a read of it, has missed. */
  declare missedEdit?: boolean
  /** What each object held when its draft's slots were filled. */
  readonly #copies = new Map<Draft, { copy: Container; size: number }>()
  /** The drafts whose objects the app has changed itself. */
  readonly #edited = new Set<Draft>()
  #totalSize = 0
  #readUnchecked = false

  add(draft: Draft): Draft {
    draft.markNew()
    this.drafts.set(draft.base, draft)
    this.#unbuilt.push(draft)
    return draft
  }

  remember(draft: Draft): void {
    const copy = copyOf(draft.base)
    const size = keysOf(copy).length
    this.#copies.set(draft, { copy, size })
    this.#totalSize += size + 1
  }

  /** Before a read of one draft. */
  check(draft: Draft): void {
    const seen = this.#copies.get(draft)
    if (seen && seen.size <= MAX_COMPARED && !this.written.has(draft)) this.#takeIn(draft)
  }

  /** Before a read of the whole state, and before the commit. */
  checkAll(committing: boolean): void {
    if (committing || this.#totalSize <= MAX_COMPARED) this.#copies.forEach((_, draft) => this.#takeIn(draft))
    else if (process.env.NODE_ENV !== 'production') this.#readUnchecked = true
  }

  /** Builds the drafts that are not built yet. One that `fillSlots` passes over stays the app's own object. */
  build(fillSlots: (draft: Draft) => unknown): void {
    const unbuilt = this.#unbuilt
    for (const draft of unbuilt) {
      try {
        fillSlots(draft)
      } catch {
        // It has a getter that throws, and is held as it is.
      }
    }
    // Children first, so that deep data needs no deep recursion.
    while (unbuilt.length) unbuilt.pop()!.build()
  }

  /** The last build of a change. If none was written to, what holds no proxy goes into the state as it is. */
  finish(fillSlots: (draft: Draft) => unknown): void {
    this.checkAll(true)
    if (this.written.size) return this.build(fillSlots)
    const holders = new Set(
      [...this.assigned].flatMap(([object, replaced]) => [...proxyHolders(object, replaced)]),
    )
    this.build((draft) => (this.#edited.has(draft) || holders.has(draft.base)) && fillSlots(draft))
  }

  #takeIn(draft: Draft): void {
    const { copy, size } = this.#copies.get(draft)!
    if (shallowEqual(copy, draft.base)) return
    const written = this.written.has(draft)
    if (process.env.NODE_ENV !== 'production')
      this.missedEdit ||= written || size > MAX_COMPARED || this.#readUnchecked
    this.#copies.delete(draft)
    this.#totalSize -= size + 1
    if (written) return
    draft.boxes?.forEach((box) => box.loseHome())
    draft.markBaseEdited()
    this.#edited.add(draft)
    this.#unbuilt.push(draft)
  }
}
