import { pathsOf } from './diff.ts'
import type { Patch } from './patch.ts'
import { formatPath } from './path.ts'
import type { Change, Origin } from './types.ts'

/** What a change says of the write that made it. */
export interface Label {
  readonly action: string
  readonly args?: readonly unknown[]
  readonly origin?: Origin
  readonly callId?: number
}

let lastCallId = 0

export const nextCallId = (): number => ++lastCallId

export function describeChange(
  store: string,
  { action, args = [], origin = 'local', callId = nextCallId() }: Label,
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
      return (paths ??= [...new Set(pathsOf(patches).map(formatPath))])
    },
    state,
    previous,
    origin,
  }
}
