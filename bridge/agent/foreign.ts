import { diff, formatPath } from '../../library/probe/data.ts'
import type { StorePart } from '../../library/probe/types.ts'
import type { Change, EventOf, Keys, Patch } from './types.ts'

/** A state as the panel gets it. It may be made when it is first read. */
export interface StateView {
  readonly value: object
}

// Far above the ids of Storelens's own calls, which count from 1.
let lastCallId = 1e9

/** A change of another library's store. All that takes time waits until somebody reads it. */
export class ForeignChange implements Change {
  readonly callId = ++lastCallId
  origin: Change['origin'] = 'local'
  /** The store's state is refreshed, but the timeline gets no entry. */
  unlisted = false
  trace: (() => string) | undefined
  private known: readonly Patch[] | undefined
  private listed: readonly unknown[] | undefined

  constructor(
    readonly store: string,
    readonly action: string,
    /** The action object, whose `type` is not shown again. */
    private readonly fields: object,
    private readonly before: StateView,
    private readonly after: StateView,
  ) {}

  get args(): readonly unknown[] {
    if (this.listed) return this.listed
    const fields = Object.entries(this.fields).filter(([name]) => name !== 'type')
    return (this.listed = fields.length ? [Object.fromEntries(fields)] : [])
  }

  get stack(): string | undefined {
    return this.trace?.()
  }

  get previous(): object {
    return this.before.value
  }

  get state(): object {
    return this.after.value
  }

  get patches(): readonly Patch[] {
    return (this.known ??= diff(this.previous, this.state))
  }

  get paths(): string[] {
    return this.patches.map(({ path }) => formatPath(path))
  }
}

export class ForeignChangeEvent implements EventOf<'change'> {
  readonly type = 'change'
  private known: readonly Keys[] | undefined

  constructor(
    readonly store: StorePart,
    readonly change: ForeignChange,
  ) {}

  get patches(): readonly Patch[] {
    return this.change.patches
  }

  get paths(): readonly Keys[] {
    return (this.known ??= this.patches.map(({ path }) => path))
  }
}
