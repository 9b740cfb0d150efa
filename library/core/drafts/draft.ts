import {
  childOf,
  copyOf,
  emptyLike,
  fill,
  putChild,
  shallowEqual,
  type Container,
} from '../data/container.ts'
import type { DraftTree } from './draft-tree.ts'

/** In place of a key: keys came, went or moved, so the next version is built from all the slots. */
export const RESHAPED = Symbol()

/**
 * The writable twin of one object, array, Map or Set of the state. Drafts are ordinary objects that point at each
 * other, so one that is put in two slots is one object, as in plain JavaScript.
 *
 * In a change, a draft is written to (`touch`), makes immutable state (`build`), and starts afresh (`endChange`).
 */
export class Draft {
  /** A private copy of the container, in which each child that the app has reached is a draft too. Made at first use. */
  slots?: Container
  /** On a Map or a Set: the boxes of its keys, by the `base` of what they hold. */
  boxes?: Map<unknown, Draft>
  /** Set while it may be anywhere in the state: a computed value gave it, or its data was taken out. */
  anywhere = false
  /** Set on a draft that came from a computed value: how many builds there had been by then. */
  computedAt?: number

  #base: Container
  #value: Container

  #parent?: Draft
  #key?: unknown
  #isHome = false
  /** The slots besides its home that it was put in during this change. */
  #otherPlaces?: [holder: Draft, key: unknown][]
  #isReachable = true

  /** The keys at or below which this change wrote. A build drops those that are listed twice. */
  #changedKeys?: unknown[]
  #isReshaped = false
  #isStale = false
  #isNew = false
  #isBaseEdited = false

  #isBuilding = false
  #cycleTarget?: Container

  constructor(
    readonly tree: DraftTree,
    value: Container,
  ) {
    this.#base = this.#value = value
  }

  /** `instanceof` would throw on a revoked proxy. */
  static is(value: unknown): value is Draft {
    try {
      return typeof value === 'object' && value !== null && #base in value
    } catch {
      // Chromium refuses even this look at another origin's window.
      return false
    }
  }

  // What it holds.

  /** The container as it was when this change began. */
  get base(): Container {
    return this.#base
  }

  /** The container as it was last built. */
  get value(): Container {
    return this.#value
  }

  /** Whether `base` is the app's own object, assigned in this change. */
  get isNew(): boolean {
    return this.#isNew
  }

  markNew(): void {
    this.#isNew = true
    this.#isReachable = false
    this.touch(RESHAPED)
  }

  /** The app has changed that object itself, so the slots, and any snapshot with it, are out of date. */
  markBaseEdited(): void {
    this.slots = undefined
    this.#isBaseEdited = true
    this.touch(RESHAPED)
  }

  /** Between changes: goes on as another version of the same object. */
  resetTo(version: Container): void {
    this.#base = this.#value = version
    this.slots = undefined
  }

  // Where it is. Its home is the one slot that holds it between changes. Without `isHome`, these name its last one.

  get parent(): Draft | undefined {
    return this.#parent
  }

  get key(): unknown {
    return this.#key
  }

  get isHome(): boolean {
    return this.#isHome
  }

  /** A box is a list of one, in which a Map's key or a Set's member sits if it is an object. It is its own key. */
  get isBox(): boolean {
    return this.#key === this
  }

  /** Whether the app can hold a proxy of it, or of a draft below it. Only such drafts outlive a change. */
  get isReachable(): boolean {
    return this.#isReachable
  }

  markReachable(): void {
    if (this.#isReachable) return
    this.#isReachable = true
    this.#otherPlaces?.forEach(([holder]) => holder.markReachable())
  }

  /** Notes that one of this draft's slots is about to hold `slot`, and returns that. */
  hold(key: unknown, slot: unknown): unknown {
    if (Draft.is(slot)) {
      ;(slot.#otherPlaces ??= []).push([this, key])
      if (slot.#isReachable) this.markReachable()
    }
    return slot
  }

  forgetOtherPlaces(): void {
    this.#otherPlaces = undefined
  }

  /** Makes a slot that holds it its home. */
  setHome(parent: Draft, key: unknown): void {
    this.#parent = parent
    this.#key = key
    this.#isHome = true
  }

  /** Its slot no longer holds it. */
  loseHome(): void {
    this.#isHome = false
  }

  /** Gives its slot the plain data in its place. */
  leaveHome(): void {
    if (this.#isHome) putChild(this.#parent!.slots!, this.#key, this.#value)
    this.loseHome()
  }

  moveTo(parent: Draft, key: unknown): void {
    this.leaveHome()
    this.setHome(parent, key)
    putChild(parent.slots!, key, this)
  }

  // What this change has written.

  get isTouched(): boolean {
    return !!this.#changedKeys
  }

  /** Whether `value` lacks a write. */
  get isStale(): boolean {
    return this.#isStale
  }

  /** The only keys that can differ from `base`, unless keys came, went or moved. */
  get editedKeys(): unknown[] | undefined {
    return this.#isReshaped ? undefined : this.#changedKeys
  }

  /** Notes a write at or below a key, here and in all that hold this draft. */
  touch(key: unknown): void {
    if (!this.#changedKeys) this.tree.touched.push(this)
    if (key === RESHAPED || Draft.is(key)) this.#isReshaped = true
    if (!this.#changedKeys) this.#changedKeys = [key]
    else if (!this.#isReshaped) this.#changedKeys.push(key)
    if (this.#isStale) return
    this.#isStale = true
    if (this.#isHome) this.#parent!.touch(this.#key)
    this.#otherPlaces?.forEach(([holder, at]) => holder.touch(at))
  }

  /** The container with every write so far. Writes that cancel out leave the old one. */
  build(): Container {
    const { base, slots, value } = this
    if (!this.#isStale || !slots) return value
    // It holds itself, so its next version has to exist before it is filled.
    if (this.#isBuilding) return (this.#cycleTarget ??= emptyLike(base))
    this.#isBuilding = true
    let next = this.#isReshaped ? fill(emptyLike(base), slots, built) : copyOf(base)
    if (!this.#isReshaped) {
      if (this.#changedKeys!.length > 1) this.#changedKeys = [...new Set(this.#changedKeys)]
      for (const key of this.#changedKeys!) putChild(next, key, built(childOf(slots, key)))
    }
    if (this.#cycleTarget) next = fill(this.#cycleTarget, next, (child) => child)
    else if (!this.#isBaseEdited && this.#equal(base, next)) next = base
    else if (value !== base && this.#equal(value, next)) next = value
    this.#isBuilding = this.#isStale = false
    this.#cycleTarget = undefined
    if (next !== value) this.tree.versions.addBuilt(this, next)
    return (this.#value = next)
  }

  #equal(old: Container, next: Container): boolean {
    if (this.#isReshaped) return shallowEqual(old, next)
    return this.#changedKeys!.every((key) => Object.is(childOf(old, key), childOf(next, key)))
  }

  /** What was built becomes the base of the next change. */
  endChange(): void {
    this.#base = this.#value
    this.#isNew = this.#isBaseEdited = this.#isReshaped = this.#isStale = false
    this.#changedKeys = this.#otherPlaces = this.computedAt = this.boxes = undefined
  }
}

function built(slot: unknown): unknown {
  if (!Draft.is(slot)) return slot
  const value = slot.build()
  // A box that is part of a cycle is not filled yet, so what it holds is asked itself.
  return slot.isBox ? built(childOf(slot.slots ?? value, 0)) : value
}
