import type { Registry } from '../foreign/types.ts'
import type { Handle } from '../foreign/hook-source.ts'
import type { Fiber, Hook } from '../../react/fiber.ts'
import type { HookFacts } from '../../../../library/probe/foreign.ts'

/** How one library's stores are known in React's tree. */
export interface FindableLibrary {
  readonly name: string
  /** The hook has a queue: it is a state, a reducer or an external store. */
  inHook?(hook: Hook, before: Hook | undefined): StoreUse | undefined
  inProvider?(value: unknown): StoreUse | undefined
  /** The stores, or parts of them, that a component has connected to Redux DevTools. */
  connectedBy?(fiber: Fiber): object[]
}

/** One hook's or provider's use of a store. */
export interface StoreUse {
  /** The same object for all uses of one store. */
  readonly store: object
  /** The piece that is used, such as an atom, where a store can be followed only through its hooks. */
  readonly part?: object
  readonly hook?: HookFacts
  /** It gives nothing for a store that is listed elsewhere. */
  follow(context: FinderContext): FoundStore | undefined
}

/** A store that is followed for as long as a component uses it. */
export interface FoundStore {
  /** A hook has begun or ceased to use it. */
  addUser?(use: StoreUse): void
  removeUser?(use: StoreUse): void
  /** A user has rendered. */
  see?(use: StoreUse): void
  /** A commit or a scan is over. */
  settle?(): void
  /** Whether it has turned out to be listed by a middleware or by `inspect`. */
  isListedElsewhere?(): boolean
  dispose(): void
}

/** What the finder offers to each library's part. */
export interface FinderContext {
  readonly registry: Registry
  /** Whether a store that announced itself is the one behind this handle or this `subscribe`. */
  isAnnounced(handle: Handle | undefined, subscribe: unknown): boolean
  /** Whether jotai-devtools reports this atom, or this whole store. */
  isConnected(atomOrStore: object): boolean
  /** Whether `redact` hides each key of this name. */
  hides(name: string): boolean
}
