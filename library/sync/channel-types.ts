import type { Readable } from '../core/internal.ts'

/** A message of a channel. `Payloads` maps each type to its payload, and `type` tells them apart. */
export type ChannelMessage<
  Payloads = Record<string, unknown>,
  Type extends keyof Payloads = keyof Payloads,
> = {
  [Name in Type]: {
    readonly id: string
    readonly type: Name
    readonly payload: Payloads[Name]
    /** The name of the tab that posted it. */
    readonly source: string
    readonly timestamp: number
    readonly expiresAt: number | undefined
  }
}[Type]

/** The options of `createChannel` and `useChannel`. */
export interface ChannelOptions<Payloads = Record<string, unknown>> {
  /** This tab's name in messages and pings. The default is generated. */
  source?: string
  /** Channels of one name in different namespaces do not hear each other. */
  namespace?: string
  /** The message types to accept. The default is all. */
  types?: readonly (keyof Payloads & string)[]
  /** Keeps only the newest received message. */
  keepLatest?: boolean
  /** Messages posted within this time travel together, in order. The default is 20; 0 sends at once. */
  batchMs?: number
  /** Types that are always sent at once. */
  unbatched?: readonly (keyof Payloads & string)[]
  /** Drops a message whose type, source and payload equal those of one received within this time. */
  dedupeMs?: number
  /** Messages kept in `received` and in `sent`. The default is 1,000. */
  limit?: number
}

/** When a message leaves the lists: `ttl` milliseconds from now, or at the time `expiresAt`. */
export interface PostOptions {
  ttl?: number
  expiresAt?: number
}

/** A message matches when it is in every list that is given. An empty list matches all. */
export interface MessageFilter {
  ids?: readonly string[]
  types?: readonly string[]
  sources?: readonly string[]
}

/** The state of a channel. Both lists are oldest first. */
export interface ChannelState<Payloads = Record<string, unknown>> {
  readonly received: readonly ChannelMessage<Payloads>[]
  readonly sent: readonly ChannelMessage<Payloads>[]
  readonly pinging: boolean
  /** Why the last message that failed could not be sent. */
  readonly error: Error | undefined
}

/** What `createChannel` returns. */
export interface Channel<Payloads = Record<string, unknown>> extends Readable<ChannelState<Payloads>> {
  /** Sends a message to the other tabs. The payload is copied at once. */
  post<Type extends keyof Payloads & string>(
    this: void,
    type: Type,
    ...rest: undefined extends Payloads[Type]
      ? [payload?: Payloads[Type], options?: PostOptions]
      : [payload: Payloads[Type], options?: PostOptions]
  ): void
  /** Calls `listener` with each received message of a type. Returns the function that stops it. */
  on<Type extends keyof Payloads & string>(
    this: void,
    type: Type,
    listener: (message: ChannelMessage<Payloads, Type>) => void,
  ): () => void
  /** The newest received message that matches, or `null`. */
  latest<Type extends keyof Payloads & string = keyof Payloads & string>(
    this: void,
    filter?: {
      type?: Type
      source?: string
    },
  ): ChannelMessage<Payloads, Type> | null
  clearReceived(this: void, filter?: MessageFilter): void
  /** With `sync`, the other tabs remove these messages from `received` too. */
  clearSent(this: void, filter?: MessageFilter & { sync?: boolean }): void
  /** Resolves to the sources of the tabs that answered in time. The default is 300 ms. */
  ping(this: void, timeoutMs?: number): Promise<string[]>
  /** Sends what is waiting and ends the channel. It may be called twice. */
  close(this: void): void
}
