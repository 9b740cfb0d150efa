import type { Keys } from '../core/data/path.ts'

/** Where a value failed a pattern. */
export interface Miss {
  readonly path: Keys
  /** What the pattern asks for there, in words. */
  readonly expected: string
  readonly actual: unknown
}

export interface CaseInfo {
  readonly name: string
  /** As the app gave it. A built-in pattern in it is a function with an `expected` text. */
  readonly pattern: unknown
  readonly hits: number
}

export interface MatcherPart {
  readonly kind: 'matcher'
  readonly name: string
  /** The cases in order. The list is replaced, never changed, when a case is added or removed. */
  cases(): readonly CaseInfo[]
  /** What happens when no case matches. */
  fallback(): 'otherwise' | 'throw' | 'none'
  /** How often no case matched. */
  readonly unmatched: number
}

declare module './types.ts' {
  interface Parts {
    matcher: MatcherPart
  }
  interface ProbeEvents {
    /** Sent before the handler runs. `misses[i]` is why `cases[i]` failed, and the case after the last of them won. */
    match: {
      matcher: MatcherPart
      /** Counts the matches. */
      serial?: number
      input: unknown
      cases: readonly CaseInfo[]
      misses: readonly Miss[]
      /** The action that is running, if any. */
      callId: number | undefined
      /** Makes the input, or a part of it, fit to keep: a store's proxy becomes the data that it shows now. */
      snapshot(value: unknown): unknown
    }
    /** The handler of the match with this `serial` has returned. */
    matched: { serial: number; result: unknown }
    /** The cases or the fallback changed. */
    cases: { matcher: MatcherPart }
  }
}
