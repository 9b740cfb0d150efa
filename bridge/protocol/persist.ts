import { patch } from './core.ts'
import { array, boolean, count, number, object, optional, string } from './shape.ts'
import { value } from './value.ts'

/** What a key holds. Text that cannot be read has a `problem` in place of a `value`, and is never sent. */
const entry = object({
  key: string,
  /** Characters of the stored text, not bytes. */
  size: count,
  value: optional(value),
  problem: optional(string),
  version: optional(number),
  savedAt: optional(number),
  expiresAt: optional(number),
})

export const persistTables = {
  persisted: object({
    id: count,
    store: count,
    key: string,
    storage: string,
    paths: array(string),
    /** The key holds an undo history, whose values are not sent. */
    history: boolean,
    /** `loading`, `ready` or `error`. */
    status: string,
    error: optional(string),
    pending: boolean,
    canFlush: boolean,
    /** Missing until the storage has answered. */
    contents: optional(
      object({
        stored: optional(entry),
        backups: array(entry),
        live: optional(value),
        /** The first of the patches that lead from the stored state to the live one. */
        differences: array(patch),
        differenceCount: count,
        unreadable: optional(string),
      }),
    ),
  }),
}

const key = object({ id: count })

export const persistCommands = {
  'persist.read': { input: key, writes: false },
  'persist.flush': { input: key, writes: true },
  'persist.clear': { input: key, writes: true },
}
