/** Lists objects, oldest first, without keeping them alive. */
export class WeakList<Item extends object> {
  private readonly refs = new Set<WeakRef<Item>>()
  private readonly refOf = new WeakMap<Item, WeakRef<Item>>()
  private readonly collected = new FinalizationRegistry<WeakRef<Item>>((ref) => this.refs.delete(ref))

  add(item: Item): void {
    const ref = new WeakRef(item)
    this.refs.add(ref)
    this.refOf.set(item, ref)
    this.collected.register(item, ref)
  }

  /** Says whether it was listed. */
  delete(item: Item): boolean {
    return this.refs.delete(this.refOf.get(item)!)
  }

  values(): Item[] {
    return [...this.refs].flatMap((ref) => ref.deref() ?? [])
  }
}
