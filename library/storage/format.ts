import { stringify, unflatten } from 'devalue'
import { OBJECT, kindOf } from '../core/data/container.ts'
import type { Keys } from '../core/data/path.ts'
import type { StoredEntry } from '../probe/persist.ts'

/** The version of the stored text, which docs/stored-formats.md describes. */
export const FORMAT = 1

export interface Contents {
  state: object
  /** Keys of the initial state that were deleted, which tells them from keys that the app gains later. */
  deleted: readonly Keys[]
}

export interface Stored extends Contents {
  /** The app's version of the state's shape. */
  version: number
  savedAt?: number
  /** The text is of a later format, so nothing else was read. */
  laterFormat?: number
}

// devalue refuses the key `__proto__`, and one user who types it must not put an end to all saving.
const reducers = {
  Entries: (value: unknown) =>
    kindOf(value) === OBJECT &&
    Object.hasOwn(value as object, '__proto__') &&
    Object.entries(value as object),
}
const revivers = { Entries: Object.fromEntries }

export function encode({ state, deleted, version, savedAt }: Stored): string {
  const head = `{"storelens":${FORMAT},"version":${version},"savedAt":${savedAt}`
  try {
    return `${head},"deleted":${stringify(deleted)},"state":${stringify(state, reducers)}}`
  } catch (cause) {
    const { path, message } = cause as { path?: string; message: string }
    if (path === undefined) throw cause
    throw new Error(`the value at "${path.replace(/^\./, '')}" cannot be stored (${message})`, { cause })
  }
}

function parseJson(text: string): unknown {
  try {
    // Trimming also takes off a byte-order mark, which a storage made of files may hand over.
    return JSON.parse(text.trim())
  } catch (cause) {
    // The engine's own message quotes the text, which may hold secrets.
    throw new Error('it is not JSON', { cause })
  }
}

/** Reads our format or zustand's, and throws for anything else. */
export function decode(text: string): Stored {
  const fields = Object(parseJson(text)) as Record<string, never>
  const { storelens, version = 0, savedAt } = fields
  if (typeof storelens === 'number' && storelens > FORMAT) {
    return { state: {}, deleted: [], version, laterFormat: storelens }
  }
  const ours = storelens === FORMAT
  const state: unknown = ours ? unflatten(fields.state!, revivers) : fields.state
  const deleted: unknown = ours ? unflatten(fields.deleted!) : []
  if (
    (ours ? Number.isFinite(savedAt) : storelens === undefined) &&
    kindOf(state) === OBJECT &&
    Number.isFinite(version) &&
    Array.isArray(deleted) &&
    deleted.every(Array.isArray)
  ) {
    return { state: state as object, deleted, version, savedAt: ours ? savedAt : undefined }
  }
  throw new Error('it is not a state that Storelens or zustand stored')
}

export const newerError = (stored: Stored, version: number): Error =>
  new Error(
    stored.laterFormat
      ? `a newer Storelens wrote it, in format ${stored.laterFormat}`
      : `a newer version of the app wrote it (version ${stored.version}, and this is ${version})`,
  )

/** A text as devtools show it. */
export function describeText(key: string, text: string, ttl = Infinity): StoredEntry {
  const entry = { key, size: text.length }
  try {
    const stored = decode(text)
    if (stored.laterFormat) throw newerError(stored, 0)
    const { state: value, savedAt } = stored
    const expiresAt = savedAt !== undefined && ttl < Infinity ? savedAt + ttl : undefined
    return { ...entry, value, version: stored.version, savedAt, expiresAt }
  } catch (cause) {
    return {
      ...entry,
      problem: (cause as Error).message,
    }
  }
}
