import { onServer } from './on-server.ts'
import type { Routine } from './routine.ts'

type MaybeAsync<Value> = Value | PromiseLike<Value>

/** Where text is kept: `localStorage`, `sessionStorage`, `indexedDBStorage()` or your own. Any method may be async. */
export interface StringStorage {
  getItem(key: string): MaybeAsync<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
  /** What the panel calls this storage. */
  name?: string
  /** Writes only if the key still holds `expected`, as one step, and says whether it did. Used in place of `setItem`. */
  replaceItem?(key: string, expected: string | null, text: string): MaybeAsync<boolean>
  /** Calls `listener` when another tab has written the key. Returns the function that stops it. */
  watchItem?(key: string, listener: () => void): () => void
  /** How often the storage has lost all its keys. A key that went that way was not cleared, and is stored again in whole. */
  readonly losses?: number
}

/** What a server has in place of a browser's storage. Nothing is written to it. */
export const NO_STORAGE: StringStorage = { getItem: () => null, setItem() {}, removeItem() {} }

/** Throws where the browser blocks `localStorage`, or has none. */
export function defaultStorage(): StringStorage {
  if (typeof globalThis.localStorage?.getItem === 'function') return localStorage
  if (onServer()) return NO_STORAGE
  throw new Error('there is no localStorage here')
}

export function* readText(storage: StringStorage, key: string): Routine<string | null> {
  const text = (yield storage.getItem(key)) ?? null
  if (text === null || typeof text === 'string') return text
  throw new Error(`getItem has to give a string or null, but gave a value of type ${typeof text}`)
}

type Backup = [key: string, text: string]

const backupKey = (key: string, separator: string, index: number): string =>
  `${key}${separator}backup${index ? index + 1 : ''}`

function* readSeries(storage: StringStorage, key: string, separator: string): Routine<Backup[]> {
  const backups: Backup[] = []
  for (;;) {
    const name = backupKey(key, separator, backups.length)
    const text = yield* readText(storage, name)
    // A storage that ignores keys gives one text for all of them, and the list would never end.
    if (text === null || backups.at(-1)?.[1] === text) return backups
    backups.push([name, text])
  }
}

/** Those under `key:backup`, and under `key.backup` for a storage that allows no colon. */
export function* readBackups(storage: StringStorage, key: string): Routine<Backup[]> {
  const dotted = yield* readSeries(storage, key, '.')
  try {
    return [...(yield* readSeries(storage, key, ':')), ...dotted]
  } catch (error) {
    if (key.includes(':')) throw error
    return dotted
  }
}

/** Keeps a text beside the earlier backups, unless one of them has it. */
export function* backUp(storage: StringStorage, key: string, text: string): Routine {
  function* append(separator: string): Routine {
    const backups = yield* readSeries(storage, key, separator)
    if (!backups.some((backup) => backup[1] === text))
      yield storage.setItem(backupKey(key, separator, backups.length), text)
  }
  try {
    yield* append(':')
  } catch (error) {
    // If the key has a colon itself, that was not the trouble.
    if (key.includes(':')) throw error
    yield* append('.')
  }
}
