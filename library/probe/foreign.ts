import type { Change } from '../core/data/change.ts'
import type { Keys } from '../core/data/path.ts'

/** A `useSyncExternalStore` hook of a mounted component. */
export interface HookFacts {
  readonly subscribe: unknown
  /** The `memoizedState` of the hook before it, where zustand and react-redux keep store and selector. */
  readonly before: unknown
  readonly value: unknown
  /** An object that lasts as long as the hook. */
  readonly identity?: object
  /** The store of a component that react-redux's `connect` made. */
  readonly connectedTo?: unknown
  /** Set on jotai's hook, which is a reducer. */
  readonly jotai?: { readonly store: object; readonly atom: object }
}

export interface SelectorReads {
  readonly paths: Keys[]
  /** If not, the selector reads something at or below these paths, and no more can be known. */
  readonly exact: boolean
}

/** What another library's store knows of a hook that listens to it. */
export interface Claim {
  /** The hook selects the whole store. */
  readonly whole: boolean
  /** The hook has a new value although the store is as it was. */
  readonly unchanged?: boolean
  readonly runsSelector?: boolean
  /** May run the app's selector a few times. */
  reads(): SelectorReads
}

declare module './types.ts' {
  interface StorePart {
    /** Set on other libraries' stores, whose `actionNames` are only those seen so far. `''` if we cannot tell which. */
    readonly library?: string
    /** It has no middleware, and was found through the components that use it. */
    readonly found?: boolean
    /** From 2 on, its number among the found stores of its name. `redact` goes by the name alone. */
    readonly namesake?: number
    /** It takes no jump, edit, action or reset. */
    readonly readOnly?: boolean
    /** Its changes are seen only in the commit that renders them, so their stacks say nothing. */
    readonly lateChanges?: boolean
    /** The most Timeline entries to keep for this store. */
    readonly maxAge?: number
    /** `state()` is what a sanitiser left, so the values that hooks selected from the real state must not be shown. */
    readonly sanitized?: boolean
    /** Says whether anybody has asked. Until then it runs no sanitiser or predicate, and reads no state or action. */
    lookInside?(on: boolean): void
    claim?(hook: HookFacts): Claim | undefined
    /**
     * Gives it the hooks on the page, of which it lists its own as subscriptions. With none it knows that no panel
     * is open, and until the next call it runs no selector and keeps a shorter log.
     */
    watch?(hooks?: readonly { hook: HookFacts; label: string }[]): void
  }
  interface Subscription {
    /** It reads something at or below its paths, and no more can be known. */
    readonly inexact?: boolean
  }
  interface ProbeEvents {
    /** What a sanitiser removed. It must not leave the page from anywhere else either. */
    secret: { values: readonly unknown[] }
    /**
     * A store has looked at the changes that it had only held. Its predicate turned down those in `unlisted`. If
     * `sanitizedFrom` is set, no sanitiser saw the changes before that one, so their secrets are not known.
     */
    caughtUp: { store: StorePart; unlisted: readonly Change[]; sanitizedFrom: Change | undefined }
  }
}
