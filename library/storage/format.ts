import { unflatten } from 'devalue'
import { OBJECT, kindOf } from '../core/data/container.ts'
import type { Keys } from '../core/data/path.ts'
import { flatten } from './flatten.ts'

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

const revivers = { Entries: Object.fromEntries }

export const encode = ({ state, deleted, version, savedAt }: Stored): string =>
  `{"storelens":${FORMAT},"version":${version},"savedAt":${savedAt},"deleted":${flatten(deleted)},"state":${flatten(state)}}`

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
