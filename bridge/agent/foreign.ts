import { diff } from '../../library/probe/data.ts'
import { report } from '../../library/probe/probe.ts'
import type { StorePart } from '../../library/probe/types.ts'
import type { Change, Keys, Patch } from './types.ts'

/** Another library's store. It is listed with the probe's `register`, like one of ours. */
export interface ForeignStore extends StorePart {
  readonly library: string
}

/** `stack` is read only for a panel, so it may be a getter. */
export type ForeignChange = Omit<Change, 'paths'> & {
  readonly stack?: string
  /** The store's state is refreshed, but the timeline gets no entry. */
  readonly unlisted?: boolean
}

/** Tells the agent of a change. Its diff is computed when somebody first reads it. */
export function reportForeignChange(store: ForeignStore, change: ForeignChange): void {
  report?.(new LazyChangeEvent(store, change as Change))
}

class LazyChangeEvent {
  readonly type = 'change'
  readonly store: ForeignStore
  readonly change: Change
  private known: readonly Patch[] | undefined

  constructor(store: ForeignStore, change: Change) {
    this.store = store
    this.change = change
  }

  get patches(): readonly Patch[] {
    return (this.known ??= diff(this.change.previous, this.change.state))
  }

  get paths(): readonly Keys[] {
    return this.patches.map((patch) => patch.path)
  }
}
