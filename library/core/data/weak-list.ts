type Ref<Item> = { deref(): Item | undefined }

/** An engine without `WeakRef` has to keep the item. */
export const weakRef = <Item extends object>(item: Item): Ref<Item> =>
  typeof WeakRef === 'undefined' ? { deref: () => item } : new WeakRef(item)

/** Lists objects, oldest first, without keeping them alive. */
export class WeakList<Item extends object> {
  readonly #refs = new Set<Ref<Item>>()
  readonly #refOf = new WeakMap<Item, Ref<Item>>()
  #sweepAt = 100

  add(item: Item): void {
    // Hermes has no `FinalizationRegistry`, so the list drops what was collected each time that it has doubled.
    if (this.#refs.size >= this.#sweepAt) {
      for (const ref of this.#refs) if (!ref.deref()) this.#refs.delete(ref)
      this.#sweepAt = this.#refs.size * 2 + 100
    }
    const ref = weakRef(item)
    this.#refs.add(ref)
    this.#refOf.set(item, ref)
  }

  /** Says whether it was listed. */
  delete(item: Item): boolean {
    return this.#refs.delete(this.#refOf.get(item)!)
  }

  values(): Item[] {
    return [...this.#refs].flatMap((ref) => ref.deref() ?? [])
  }
}
