import {
  childOf,
  copyOf,
  emptyLike,
  fill,
  putChild,
  shallowEqual,
  type Container,
} from '../data/container.ts'

/** In place of a key: keys came, went or moved, so the next version is built from all the slots. */
export const RESHAPED = Symbol()

/** What a draft tells the tree that it belongs to. */
export interface DraftOwner {
  readonly root: Draft
  /** The drafts that this change wrote to, with all that hold them. */
  readonly touched: Draft[]
  onBuilt(draft: Draft, next: Container): void
}

/**
 * The writable twin of one object, array, Map or Set of the state. Its `slots` are a private copy of the container,
 * in which each child that the app has reached is a draft too. Drafts are ordinary objects that point at each other,
 * so one that is put in two slots is one object, as in plain JavaScript. `build` makes immutable state from them.
 */
export class Draft {
  /** The container as it was when this change began. */
  base: Container
  /** The container as it was last built. */
  value: Container
  /** Made at first use. */
  slots?: Container

  /** Its home: the one slot that holds it between changes. Without `isHome`, the slot that it last had. */
  parent?: Draft
  key?: unknown
  isHome = false
  /** The other slots that it was put in during this change. */
  otherPlaces?: [holder: Draft, key: unknown][]

  /** The keys at or below which this change wrote. A build drops those that are listed twice. */
  changedKeys?: unknown[]
  reshaped = false
  /** Whether `value` lacks a write. */
  stale = false
  /** Whether the app can hold a proxy of it, or of a draft below it. Only such drafts outlive a change. */
  reachable = true
  /** Set while it may be anywhere in the state: a computed value gave it, or its data was taken out. */
  anywhere = false
  /** Set on a draft that came from a computed value: how many builds there had been by then. */
  computedAt?: number
  /** A Map's key or a Set's member that is an object sits in a box: a draft of a list of one. */
  isBox = false
  /** On a Map or a Set: its boxes, by the `base` of what they hold. */
  boxes?: Map<unknown, Draft>
  /** Whether `base` is the app's own object, assigned in this change. */
  isNew = false
  /** Whether the app has since changed that object itself, so that a snapshot with it is out of date. */
  baseChanged = false

  #building = false
  #cycleTarget?: Container

  constructor(
    readonly owner: DraftOwner,
    value: Container,
  ) {
    this.base = this.value = value
  }

  /** `instanceof` would throw on a revoked proxy. */
  static is(value: unknown): value is Draft {
    try {
      return typeof value === 'object' && value !== null && #building in value
    } catch {
      // Chromium refuses even this look at another origin's window.
      return false
    }
  }

  /** Notes a write at or below a key, here and in all that hold this draft. */
  touch(key: unknown): void {
    if (!this.changedKeys) this.owner.touched.push(this)
    if (key === RESHAPED || Draft.is(key)) this.reshaped = true
    if (!this.changedKeys) this.changedKeys = [key]
    else if (!this.reshaped) this.changedKeys.push(key)
    if (this.stale) return
    this.stale = true
    if (this.isHome) this.parent!.touch(this.key)
    this.otherPlaces?.forEach(([holder, at]) => holder.touch(at))
  }

  /** Notes that one of this draft's slots is about to hold `slot`, and returns that. */
  hold(key: unknown, slot: unknown): unknown {
    if (Draft.is(slot)) {
      ;(slot.otherPlaces ??= []).push([this, key])
      if (slot.reachable) this.markReachable()
    }
    return slot
  }

  markReachable(): void {
    if (this.reachable) return
    this.reachable = true
    this.otherPlaces?.forEach(([holder]) => holder.markReachable())
  }

  /** Makes a slot its home. The old home keeps the plain data. */
  moveTo(parent: Draft, key: unknown): void {
    this.leaveHome()
    this.parent = parent
    this.key = key
    this.isHome = true
    putChild(parent.slots!, key, this)
  }

  leaveHome(): void {
    if (this.isHome) putChild(this.parent!.slots!, this.key, this.value)
    this.isHome = false
  }

  /** The container with every write so far. Writes that cancel out leave the old one. */
  build(): Container {
    const { base, slots } = this
    if (!this.stale || !slots) return this.value
    // It holds itself, so its next version has to exist before it is filled.
    if (this.#building) return (this.#cycleTarget ??= emptyLike(base))
    this.#building = true
    let next = this.reshaped ? fill(emptyLike(base), slots, built) : copyOf(base)
    if (!this.reshaped) {
      if (this.changedKeys!.length > 1) this.changedKeys = [...new Set(this.changedKeys)]
      for (const key of this.changedKeys!) putChild(next, key, built(childOf(slots, key)))
    }
    if (this.#cycleTarget) next = fill(this.#cycleTarget, next, (child) => child)
    else if (!this.baseChanged && this.#equal(base, next)) next = base
    else if (this.value !== base && this.#equal(this.value, next)) next = this.value
    this.#building = this.stale = false
    this.#cycleTarget = undefined
    if (next !== this.value) this.owner.onBuilt(this, next)
    return (this.value = next)
  }

  #equal(old: Container, next: Container): boolean {
    if (this.reshaped) return shallowEqual(old, next)
    return this.changedKeys!.every((key) => Object.is(childOf(old, key), childOf(next, key)))
  }
}

function built(slot: unknown): unknown {
  if (!Draft.is(slot)) return slot
  const value = slot.build()
  // A box that is part of a cycle is not filled yet, so what it holds is asked itself.
  return slot.isBox ? built(childOf(slot.slots ?? value, 0)) : value
}
