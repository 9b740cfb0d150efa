import type { Patch } from './patch.ts'
import { formatPath } from './path.ts'

/** Where a change came from. An edit in the panel is local; a jump there is travel. */
export type Origin = 'local' | 'persist' | 'undo' | 'sync' | 'travel'

/** One commit to a store. Read `state` and `previous` while the listener runs. */
export interface Change<State = object> {
  /** The store's name. */
  readonly store: string
  /** The action's name; otherwise `update`'s label or the way of writing. */
  readonly action: string
  readonly args: readonly unknown[]
  /** The same for all changes of one call. */
  readonly callId: number
  /** The changed paths, spelt `items[0].qty`. Adding or removing elements names the array. */
  readonly paths: readonly string[]
  readonly state: State
  readonly previous: State
  readonly origin: Origin
}

/** What a change says of the write that made it. */
export interface ChangeLabel {
  readonly action: string
  readonly args?: readonly unknown[]
  readonly origin?: Origin
  readonly callId?: number
}

let lastCallId = 0

export const nextCallId = (): number => ++lastCallId

export function describeChange(
  store: string,
  { action, args = [], origin = 'local', callId = nextCallId() }: ChangeLabel,
  previous: object,
  state: object,
  patches: readonly Patch[],
): Change {
  let paths: string[] | undefined
  return {
    store,
    action,
    args,
    callId,
    get paths() {
      return (paths ??= [...new Set(patches.map(({ path }) => formatPath(path)))])
    },
    state,
    previous,
    origin,
  }
}
