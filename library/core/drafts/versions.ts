import type { Container } from '../data/container.ts'
import type { Draft } from './draft.ts'

/**
 * Leads from every version of an object to its draft. That is how a row from props, from `getState()` or from a
 * computed value is known as the row that an action holds.
 */
export class Versions extends WeakMap<object, Draft> {
  /** Counts, from 1, the builds that reads in the middle of a change have asked for. */
  builds = 1
  /** For each version that such a build replaced in this change, which build that was. */
  replacedAt?: Map<unknown, number>

  addBuilt(draft: Draft, next: Container): void {
    this.replacedAt?.set(draft.value, this.builds)
    this.set(next, draft)
  }
}
