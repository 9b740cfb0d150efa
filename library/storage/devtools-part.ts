import type { PersistPart, StoredEntry } from '../probe/persist.ts'
import { decode, newerError } from './format.ts'
import { runRoutine } from './routine.ts'
import { defaultStorage, readBackups, readText, type StringStorage } from './string-storage.ts'

function nameOf(storage: StringStorage | undefined): string {
  if (!storage) return 'localStorage'
  if (typeof Storage === 'undefined' || !(storage instanceof Storage)) return storage.name ?? 'custom'
  return storage === sessionStorage ? 'sessionStorage' : 'localStorage'
}

function describeText(key: string, text: string, ttl = Infinity): StoredEntry {
  const entry = { key, size: text.length }
  try {
    const stored = decode(text)
    if (stored.laterFormat) throw newerError(stored, 0)
    const { state: value, savedAt } = stored
    const expiresAt = savedAt !== undefined && ttl < Infinity ? savedAt + ttl : undefined
    return { ...entry, value, version: stored.version, savedAt, expiresAt }
  } catch (cause) {
    return { ...entry, problem: (cause as Error).message }
  }
}

type Described = Pick<PersistPart, 'key' | 'paths' | 'history' | 'live'> & {
  storage?: StringStorage
  ttl?: number
}

/** What the devtools see of a slot, and may do to it. */
export function partOf(
  { key, paths, history, live, storage, ttl }: Described,
  members: Pick<PersistPart, 'store' | 'status' | 'flush' | 'clear'>,
): PersistPart {
  return {
    ...members,
    kind: 'persist',
    key,
    storage: nameOf(storage),
    paths,
    history,
    live,
    async read() {
      const text = await runRoutine(readText(storage ?? defaultStorage(), key))
      return text === null ? undefined : describeText(key, text, ttl)
    },
    backups: async () =>
      (await runRoutine(readBackups(storage ?? defaultStorage(), key))).map((backup) =>
        describeText(...backup),
      ),
  }
}
