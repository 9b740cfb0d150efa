import type {
  Part,
  Parts,
  Probe,
  ProbeEvent,
  StorePart,
  Subscription,
  WakeCause,
} from '../../../library/probe/types.ts'
import type { PatchRow } from '../../protocol/core.ts'
import type { CommandName, Input, Output, Row, TableName } from '../../protocol/topics.ts'
import type { Value } from '../../protocol/value.ts'
import type { Backlog } from './backlog.ts'
import type { Bounds } from '../values/bounded-list.ts'
import type { Keys, Patch } from '../../../library/probe/data.ts'
import type { StatePath } from '../values/redaction.ts'
import type { Fiber } from '../react/fiber.ts'

export type EventOf<Type extends ProbeEvent['type']> = Extract<ProbeEvent, { type: Type }>

/** Options of `startBridge` and `mountPanel`. */
export interface BridgeOptions {
  /**
   * What never leaves the page: `'auth.token'` (a store's path), `'auth.login()'` (an action's arguments) or
   * `'password'` (a key or prop of that name, anywhere).
   */
  redact?: readonly string[]
  /** Refuses all that would change the app: time travel, edits, actions, undo and clearing storage. */
  readOnly?: boolean
  /** How many entries each log keeps. The default is 500. */
  limit?: number
  /**
   * Records renders in a production build of React also while no panel is open, so that one can open late. It is on
   * for `mountPanel` and off for `startBridge`. A development build is always recorded, and so is any with
   * `redact`.
   */
  earlyRenders?: boolean
}

/** Live things. A table holds none of them while no panel is connected. */
export interface Table<Item> {
  /** The item is new or has changed. Its row is built for the next batch. */
  touch(item: Item): void
  /** The same, but only for an item that the table has. */
  refresh(item: Item): void
  drop(item: Item): void
}

/** The newest things that happened, kept also while no panel is connected. */
export interface Log<Item> {
  /** Oldest first. */
  readonly items: readonly Item[]
  add(item: Item): void
  /** The item has changed since it was added. */
  touch(item: Item): void
  remove(item: Item): void
  /** Adds items that never reached the log to those that the panel is told are left out. */
  countDropped(count: number): void
  clear(): void
}

/** A line of the timeline that is not a store's: an event, a channel's message, a staged write. */
export interface Note {
  kind: string
  /** The name of the emitter, channel or store. With `action`, it is what a rule like `'bus.login()'` names. */
  source: string
  action: string
  args: readonly unknown[]
  store?: StorePart
  origin?: string
  patches?: readonly Patch[]
}

export type RowBody<Name extends TableName> = Omit<Row<Name>, 'id'>

/** What the agent offers to a topic. What a topic's callback throws never reaches the app. */
export interface Agent {
  /** What is alive now, in all copies of the library and all adapters. */
  parts<Kind extends Part['kind']>(kind: Kind): Parts[Kind][]
  /** Hears the probe, after the timeline has. This is the app's hot path: keep references, encode later. */
  on<Type extends ProbeEvent['type']>(type: Type, listener: (event: EventOf<Type>) => void): void
  /** Runs when the first panel connects. What it returns runs when the last one leaves. */
  whileConnected(start: () => (() => void) | void): void
  onStop(stop: () => void): void
  /** Follows a probe of the agent's own making until the agent stops. */
  follow(probe: Probe): void
  /** Takes the items whose ids pass the test out of every log. */
  forget(test: (id: number) => boolean): void
  /** What happened before the agent's code had loaded. */
  readonly backlog: Backlog | undefined
  /** `Date.now()`, for the event that is being heard, which may come from the backlog. */
  now(): number
  /** Lets the library spare the work of reporting subscriptions. They have to be heard while a panel is connected. */
  hearSubscriptions(wanted: boolean): void
  /** Whether a panel is open, or the app has started the bridge. Until then nothing may look into the app's objects. */
  isAsked(): boolean
  /** Whether any opener has set `earlyRenders`. */
  wantsEarlyRenders(): boolean
  /** Runs when somebody starts or stops the bridge while the agent goes on. */
  onOptions(listener: () => void): void

  /** A lasting id for an object, which is held weakly. It is the `id` of the object's row in a table. */
  idOf(item: object): number
  /** The id for a log's new item. All logs count together, so their ids order them among each other. */
  nextId(): number
  /** `list` runs at each hello, and `toRow` only while a panel is connected. */
  table<Name extends TableName, Item extends object>(
    name: Name,
    list: () => Iterable<Item>,
    toRow: (item: Item) => RowBody<Name>,
  ): Table<Item>
  /** It is bounded by the `limit` of the bridge's options, and in bytes by what `weigh` says that an item keeps alive. */
  log<Name extends TableName, Item extends { id: number }>(
    name: Name,
    toRow: (item: Item) => RowBody<Name>,
    weigh?: Bounds<Item>['weigh'],
    /** For a log that has another length at a given `limit`. */
    lengthAt?: (limit: number) => number,
  ): Log<Item>
  /** Whether all panels read packed commits. */
  mayPack(): boolean
  /** The `limit` of the bridge's options. */
  logLength(): number
  /** The input has been checked, and `readOnly` enforced. A throw or a rejection is the panel's error. */
  command<Name extends CommandName>(
    name: Name,
    run: (input: Input<Name>) => Output<Name> | Promise<Output<Name>>,
  ): void

  /** A bounded, redacted preview. The panel can open it for as long as something else holds the value. */
  encode(value: unknown, place?: StatePath, entries?: number): Value
  encodePatch(patch: Patch, store?: StorePart | string): PatchRow
  /** Text of the page, such as a key, a reason or a message: bounded, and without hidden strings. */
  text(text: string, limit?: number): string
  /** The same for a React key, which is also hidden if it is any key of a hidden object. */
  key(key: string): string
  /** The same for a stack or an address, which also loses its queries and fragments. */
  stack(text: string, limit?: number): string
  /** The same for a path, spelt `items[0].qty`. In a store, it is cut where it enters a hidden place. */
  path(keys: Keys, store?: StorePart | string): string
  /** Finds what `redact` names inside a value that is not sent itself, so that its copies are hidden. */
  learn(value: unknown): void
  /** Hides what a password field holds. One that is not `finished` may be the start of any word. */
  hidePassword(text: string, finished: boolean): void
  /** Whether `redact` has any rule. */
  hasRules(): boolean
  /** Whether `redact` hides all that is at a place. */
  hides(place: StatePath): boolean
  /** The same for a path inside a value, wherever that value came from. */
  hidesAt(value: unknown, path: Keys): boolean

  /** Adds a line to the timeline and returns its id. */
  note(note: Note): number
  /** The id of a change's timeline entry, or of the first entry of a call, while the log has it. */
  entryOf(changeOrCallId: WakeCause | number): number | undefined
  /** Names a subscription after its component. */
  label(subscription: Subscription, component: Fiber): void
  /** Takes a store's entries out of the timeline. */
  dropEntriesOf(store: StorePart): void
}

/** A topic's part in the page. It runs once, when the agent starts. */
export type Topic = (agent: Agent) => void
