import type { Keys } from '../core/data/path.ts'
import type { StorePart } from './types.ts'

/** What a key of a storage holds. */
export interface StoredEntry {
  readonly key: string
  /** The length of the text. */
  readonly size: number
  /** The stored state. It is missing where the text cannot be read, and `problem` says why. */
  readonly value?: unknown
  readonly problem?: string
  readonly version?: number
  readonly savedAt?: number
  readonly expiresAt?: number
}

export interface PersistPart {
  readonly kind: 'persist'
  readonly store: StorePart
  readonly key: string
  /** The storage's name, such as `localStorage`. */
  readonly storage: string
  /** The persisted paths. `[[]]` is the whole state. */
  readonly paths: readonly Keys[]
  /** The key holds an undo history, whose values are not at the paths that they came from. */
  readonly history?: boolean
  /** `pending` is true while a change waits to be written. */
  status(): { status: 'loading' | 'ready' | 'error'; error?: unknown; pending?: boolean }
  /** Reads the storage. It changes nothing, and gives `undefined` for an empty key. */
  read(): StoredEntry | undefined | Promise<StoredEntry | undefined>
  /** What would be stored now, in the shape of the entry's `value`. */
  live?(): unknown
  backups?(): Promise<StoredEntry[]>
  flush?(): unknown
  clear?(): unknown
}

declare module './types.ts' {
  interface Parts {
    persist: PersistPart
  }
  interface ProbeEvents {
    /** The status has changed, or the storage was written. */
    persist: { part: PersistPart }
  }
}
