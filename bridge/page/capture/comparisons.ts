import { DIFFERENT, likeness, type Likeness } from '../values/likeness.ts'

/** Compares values for one commit. Many components get the same context or prop, so each name keeps its last result. */
export class Comparisons {
  private readonly last = new Map<string, { before: unknown; after: unknown; result: Likeness }>()
  /** Looking into another library's tracking proxy would change when its component renders. */
  objectsUnread = false

  /** The two are not the same value. */
  compare(name: string, before: unknown, after: unknown): Likeness {
    if (typeof after === 'object' ? !after || this.objectsUnread : typeof after !== 'function')
      return DIFFERENT
    let known = this.last.get(name)
    if (known && known.after === after && known.before === before) return known.result
    const result = likeness(before, after)
    if (!known) this.last.set(name, (known = { before, after, result }))
    known.before = before
    known.after = after
    return (known.result = result)
  }
}
