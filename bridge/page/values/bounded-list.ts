import { logBytes } from '../../protocol/limits.ts'

/** How far the heap may grow before items are opened to be weighed although nobody has asked. */
const UNWEIGHED_BYTES = 32_000_000
/** The same as a number of items, where the browser does not tell the heap's size. */
const UNWEIGHED_ITEMS = 20

const heapSize = (): number | undefined =>
  (globalThis.performance as { memory?: { usedJSHeapSize: number } } | undefined)?.memory?.usedJSHeapSize

export interface Bounds<Item> {
  length(): number
  /** The default is a log's, which grows with a raised length. */
  bytes?(): number
  /** Whether a panel is open or the app has started the bridge, which gives the list more room. */
  isAsked(): boolean
  /** The bytes that an item keeps alive. Unless it may `look`, it counts only what it knows without opening an object. */
  weigh(item: Item, look: boolean): number
  onDrop?(oldest: Item): void
}

/**
 * The newest items, as many as fit into a number and into bytes, and always the last one. A look into the app's objects can
 * be noticed by a Proxy, so until somebody asks they are weighed only when there is a sign that they may be large.
 */
export class BoundedList<Item> {
  /** Oldest first. */
  readonly items: Item[] = []
  private readonly weights: number[] = []
  private bytes = 0
  /** The newest items, whose objects have not been opened. */
  private unweighed = 0
  private leastHeap = Infinity
  private provedHeavy = false

  constructor(private readonly bounds: Bounds<Item>) {}

  add(item: Item): void {
    this.items.push(item)
    this.weights.push(0)
    this.unweighed++
    if (!this.mayLook()) this.setWeight(this.items.length - 1, false)
    else for (; this.unweighed; this.unweighed--) this.setWeight(this.items.length - this.unweighed, true)
    this.trim()
  }

  /** Drops what no longer fits. */
  trim(): void {
    const { bounds, items } = this
    const length = bounds.length()
    const bytes = bounds.bytes?.() ?? logBytes(bounds.isAsked(), length)
    while (items.length > length || (this.bytes > bytes && items.length > 1)) {
      this.provedHeavy ||= this.bytes > bytes
      const oldest = this.removeAt(0)
      bounds.onDrop?.(oldest)
    }
  }

  removeAt(at: number): Item {
    if (at >= this.items.length - this.unweighed) this.unweighed--
    this.bytes -= at ? this.weights.splice(at, 1)[0]! : this.weights.shift()!
    return at ? this.items.splice(at, 1)[0]! : this.items.shift()!
  }

  /** Empties the list, and returns what it had. */
  takeAll(): Item[] {
    this.weights.length = this.bytes = this.unweighed = 0
    return this.items.splice(0)
  }

  private setWeight(at: number, look: boolean): void {
    const weight = Math.round(this.bounds.weigh(this.items[at]!, look))
    this.bytes += weight - this.weights[at]!
    this.weights[at] = weight
  }

  private mayLook(): boolean {
    if (this.provedHeavy || this.bounds.isAsked()) return true
    const heap = heapSize()
    if (heap === undefined) return this.unweighed >= UNWEIGHED_ITEMS
    const hasGrown = heap - this.leastHeap > UNWEIGHED_BYTES
    if (hasGrown || heap < this.leastHeap) this.leastHeap = heap
    return hasGrown
  }
}
