/** Lists objects, oldest first, without keeping them alive. */
export class WeakList<Item extends object> {
  private readonly refs = new Set<WeakRef<Item>>()
  private readonly collected = new FinalizationRegistry<WeakRef<Item>>((ref) => this.refs.delete(ref))

  /** Returns the function that removes the item, which says whether it was still listed. */
  add(item: Item): () => boolean {
    const ref = new WeakRef(item)
    this.refs.add(ref)
    this.collected.register(item, ref, ref)
    return () => {
      this.collected.unregister(ref)
      return this.refs.delete(ref)
    }
  }

  values(): Item[] {
    return [...this.refs].flatMap((ref) => ref.deref() ?? [])
  }
}
