import type { Keys } from '../../../../library/probe/data.ts'
import type { Handle, Selector } from './hook-source.ts'
import type { Ask } from '../redux-devtools/messages.ts'
import type { Action, Options } from '../redux-devtools/options.ts'
import type { Part, ProbeEvent, StorePart, Subscription, WakeCause } from '../../../../library/probe/types.ts'
import type { Claim, HookFacts, SelectorReads } from '../../../../library/probe/foreign.ts'
import type { ForeignChange, StateView } from './foreign-change.ts'
import type { BoundedList } from '../../values/bounded-list.ts'
import type { StateReader } from './state-reader.ts'
import type { Fiber } from '../../react/fiber.ts'

/** All that is of no use until there is an agent. The extension's page script does without it until then. */
export interface AgentTools {
  activateStore(store: ForeignStore, tools: AgentTools): ActiveStore
  /** `persist` and zundo, of a zustand store. */
  listZustandMiddleware(api: Handle, store: ForeignStore): (() => void) | undefined
  actionOf(type: string, args: readonly unknown[]): Action
  jsonWriter(ask: Ask): Writer
  atomWriter(ask: Ask): Writer
  atomsWriter(ask: Ask, actionIds: WeakMap<object, number>): Writer
  valtioTranslator(read: () => unknown): Translator
  valtioWriter(ask: Ask): Writer
  zustandWriter(ask: Ask, read: () => unknown, key?: string): Writer
}

/** How one library's store is read. */
export interface Driver {
  library: string
  /** Whether an action in the past applies to the present state. Otherwise the past becomes the present. */
  keepsPresent?: boolean
  /** The store itself, where we have it. */
  handle?: Handle
  /** The app's state, where it can be asked for. */
  read?(): unknown
  /** For a library whose states the panel cannot show as they are. */
  translator?(tools: AgentTools): Translator
  /** For a library that later reports our own write as if it were the app's. */
  isEcho?(state: unknown, shown: unknown): boolean
  /** Its hook hands out all of the state, and tracks what the component reads of it. */
  tracksReads?: boolean
  /** The app has asked for this store to be shown, so it is looked into whether or not a panel is open. */
  invited?: boolean
  /** It has no middleware, and was found through its components. */
  found?: boolean
  /** A store without it can only be read. */
  writer?(tools: AgentTools): Writer
}

export interface Translator {
  /** Gives a state in types that the panel knows. */
  translate(state: unknown): unknown
  /** Whether a hook's value is a piece of this store, for libraries whose hooks show no more than that. */
  owns(value: unknown): boolean
}

/** How one library's store is written to. */
export interface Writer {
  /** Gives the app a state. With `lasting` it is an edit, and otherwise a jump. */
  write(state: unknown, lasting: boolean, from: unknown): void
  /** `set` makes an edit of the whole state, for libraries whose only action is to set it. */
  dispatch(name: string, args: readonly unknown[], set: (state: unknown) => void): unknown
  /** Edits one path, where replacing the whole state will not do. */
  set?(path: Keys, value: unknown): void
  actionNames?(state: unknown): string[]
}

export const cannot = (what: string): never => {
  throw new Error(`storelens: ${what}`)
}

/** A writer throws this when the app took no notice of it, and the controls put it into words. */
export const IGNORED = /* @__PURE__ */ Symbol.for('storelens.ignored')

/** The probe that lists a store. */
export interface Registry {
  register(part: Part): () => void
  /** Set only while somebody listens. */
  readonly report: ((event: ProbeEvent) => void) | undefined
}

/** The state that the app sees, and the one that it will return to. */
export interface Position {
  shown: unknown
  shownView: StateView
  present: unknown
  presentView: StateView
  inPast: boolean
}

/** A change that nobody has looked at, with what the library sent. */
export type Unread = [change: ForeignChange, sent: unknown, state: unknown]

export interface ForeignStore {
  readonly part: StorePart
  readonly driver: Driver
  readonly registry: Registry
  readonly options: Options
  readonly initial: unknown
  readonly position: Position
  /** The newest changes since anybody looked, oldest first. `lost` says that there were more. */
  readonly unread: { changes: BoundedList<Unread>; lost: boolean }
  shown(): unknown
  present(): unknown
  /** A state as the panel may see it. */
  viewOf(state: unknown): object
  /** The store object that the app holds, once a hook or `inspect` has shown it. */
  api(): Handle | undefined
  record(sent: unknown, state: unknown): void
  /** Records a change that the library did not tell us of. */
  catchUp(): void
  /** Whether a handle leads to this store. If it does, its middleware is listed too. */
  reach(handle: Handle): boolean
  /** Until then it only records. */
  activate(tools: AgentTools): void
  dispose(): void
}

export type Controls = Pick<StorePart, 'travel' | 'set' | 'dispatch' | 'reset'>

export interface HookClaim extends Claim {
  /** Is told which change has made the hook's component render. */
  onWoken?(cause: WakeCause): void
}

/** A hook of a mounted component. The label is for stores of a released bundle, which know no `component`. */
export interface MountedUse {
  hook: HookFacts
  label: string
  component?: Fiber
}

/** A store's hooks, as its subscriptions. */
export interface Subscribers {
  /** The hook has rendered, or is still there. */
  see(hook: HookFacts): Pick<HookClaim, 'onWoken'>
  /** `selected` is what the selector gave last. */
  readsOf(selector: Selector | undefined, selected: unknown): SelectorReads
  watch(hooks?: readonly MountedUse[]): void
  list(): Subscription[]
}

/** What one store can do once there is an agent. */
export interface ActiveStore {
  readonly reader: StateReader
  readonly controls: Controls
  readonly subscribers: Subscribers
  readonly owns: Translator['owns'] | undefined
  actionNames(): string[]
  /** The app has written while it was in the past. */
  endVisit(): void
  /** Reads a change inside its action. */
  readNow(change: Unread): void
  /** Reads the changes that were only held. */
  readUnread(): void
}
