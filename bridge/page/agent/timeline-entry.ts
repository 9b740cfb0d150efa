import type { StorePart } from '../../../library/probe/types.ts'
import type { EventOf, Note } from './types.ts'

// What a log keeps is made by classes. V8 learns that an object literal's objects last, and makes them in the old heap
// from then on, where those that have left the log hold all that they refer to until the next full collection.

/** One call of an action. */
export class Call {
  readonly store: StorePart
  readonly callId: number
  readonly action: string
  readonly args: readonly unknown[]
  status: 'pending' | 'done' | 'failed' = 'pending'
  error: unknown
  duration: number | undefined
  /** The id of its oldest entry. */
  first: number | undefined

  constructor(
    { store, callId, action, args }: EventOf<'call'>,
    readonly started: number,
    readonly stack: string | undefined,
  ) {
    this.store = store
    this.callId = callId
    this.action = action
    this.args = args
  }
}

/** A change (with `event`), a call that has made none yet, or a topic's note. */
export class Entry {
  event: EventOf<'change'> | undefined
  call: Call | undefined
  note: Note | undefined
  /** Of a change that no call made. */
  stack: string | undefined
  /** The id of the field whose `input` event made it. */
  typedIn: number | undefined

  constructor(
    readonly id: number,
    readonly time: number,
    readonly store: StorePart | undefined,
  ) {}
}
