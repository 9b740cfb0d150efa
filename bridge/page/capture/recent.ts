/** The last few of something. It overwrites the oldest, because `shift` would move all the others each time. */
export class Recent<Item> {
  private readonly items: Item[] = []
  private added = 0

  constructor(private readonly limit: number) {}

  add(item: Item): void {
    this.items[this.added++ % this.limit] = item
  }

  *newestFirst(): Generator<Item> {
    for (let age = 1; age <= this.items.length; age++) yield this.items[(this.added - age) % this.limit]!
  }
}
