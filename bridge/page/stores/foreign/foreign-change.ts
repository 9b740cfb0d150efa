import { formatPath, type Change, type Keys, type Patch } from '../../../../library/probe/data.ts'
import type { ProbeEvent, StorePart } from '../../../../library/probe/types.ts'

type ChangeEvent = Extract<ProbeEvent, { type: 'change' }>

/** A state as the panel gets it. It may be made when it is first read. */
export interface StateView {
  readonly value: object
  /** As the app has it. */
  readonly state?: unknown
}

/** How a store's changes are read. Until it is `ready`, its answers are stop-gaps, which are not kept. */
export interface ChangeReader {
  readonly ready: boolean
  /** The action that the library sent, as the panel gets it. */
  actionOf(sent: unknown, index: number): { type: string }
  diff(previous: object, state: object): readonly Patch[]
  pathsAt?(previous: object, state: object, reads: readonly Keys[]): Keys[] | undefined
}

/** Hooks that ask one change about their own paths. For more, one diff of the whole is cheaper. */
const FEW_HOOKS = 5

// Far above the ids of Storelens's own calls, which count from 1.
let lastCallId = 1e9

/** A change of another library's store. Nothing of the app's is touched until somebody reads it. */
export class ForeignChange implements Change {
  readonly callId = ++lastCallId
  origin: Change['origin'] = 'local'
  /** The store's state is refreshed, but the timeline gets no entry. */
  unlisted = false
  trace: (() => string) | undefined
  protected known: readonly Patch[] | undefined
  private asked = 0
  private keys: readonly Keys[] | undefined
  private heading: Pick<Change, 'action' | 'args'> | undefined

  constructor(
    readonly store: string,
    private readonly sent: unknown,
    private readonly before: StateView,
    private readonly after: StateView,
    private readonly reader: ChangeReader,
    private readonly index = 0,
  ) {}

  private readHeading(): Pick<Change, 'action' | 'args'> {
    const { type, ...fields } = this.reader.actionOf(this.sent, this.index)
    const heading = { action: type, args: Object.keys(fields).length ? [fields] : [] }
    return this.reader.ready ? (this.heading = heading) : heading
  }

  /** The app's own objects, which no sanitiser has seen. */
  get held(): { previous: unknown; state: unknown; action?: unknown } {
    return { previous: this.before.state, state: this.after.state, action: this.sent }
  }

  get action(): string {
    return (this.heading ?? this.readHeading()).action
  }

  get args(): readonly unknown[] {
    return (this.heading ?? this.readHeading()).args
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
    const patches = this.known ?? this.reader.diff(this.previous, this.state)
    return this.reader.ready ? (this.known = patches) : patches
  }

  /** It gives nothing where the whole diff has to be asked. */
  pathsAt(reads: readonly Keys[]): Keys[] | undefined {
    if (this.known || this.asked++ >= FEW_HOOKS) return undefined
    return this.reader.pathsAt?.(this.previous, this.state, reads)
  }

  get pathKeys(): readonly Keys[] {
    const keys = this.keys ?? this.patches.map(({ path }) => path)
    return this.known ? (this.keys = keys) : keys
  }

  get paths(): string[] {
    return this.pathKeys.map(formatPath)
  }
}

export class ForeignChangeEvent implements ChangeEvent {
  readonly type = 'change'

  constructor(
    readonly store: StorePart,
    readonly change: ForeignChange,
  ) {}

  get patches(): readonly Patch[] {
    return this.change.patches
  }

  get paths(): readonly Keys[] {
    return this.change.pathKeys
  }
}
