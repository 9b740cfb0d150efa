/** Entries that each log keeps, unless `limit` says otherwise. */
export const LOG_LENGTH = 500
export const LONGEST_LOG = 20_000

export function checkLimit(limit: number): void {
  if (Number.isInteger(limit) && limit >= 1 && limit <= LONGEST_LOG) return
  throw new Error(
    `storelens: limit has to be a whole number from 1 to ${LONGEST_LOG}, and it is ${String(limit)}.`,
  )
}

/** Bytes of the app's values that each log keeps alive. */
const LOG_BYTES = 64_000_000
const UNASKED_LOG_BYTES = 4_000_000
/** A raised `limit` brings this much room for each entry. */
const ENTRY_BYTES = 32_000
export const logBytes = (asked: boolean, length = LOG_LENGTH): number =>
  asked ? Math.max(LOG_BYTES, length * ENTRY_BYTES) : UNASKED_LOG_BYTES
/** Rows of a table, such as the subscriptions, that a panel is sent. */
export const TABLE_ROWS = 20_000
/** Rows of one table or log in one batch. The others wait for the next. */
export const BATCH_ROWS = 500
export const BATCH_MS = 100
/** Characters of JSON in one message, in either direction. */
export const MESSAGE_LENGTH = 32_000_000
/** Bytes of one message on the extension's port, which refuses 64 MiB. */
export const MESSAGE_BYTES = 64_000_000
/** Characters of one row. At three bytes each, it fits into a message with the rest of its batch. */
export const ROW_CHARACTERS = 16_000_000
/** Levels of one encoded value. What lies deeper is fetched by its `ref`. */
export const VALUE_DEPTH = 64
/** Entries in a page of a container, unless the panel asks for another number. */
export const PAGE_ENTRIES = 100
/** Entries of a value that its one line in the panel shows. */
export const LINE_ENTRIES = 6
/** Characters in a page of a long string. */
export const PAGE_CHARACTERS = 100_000
/** Entries in one reply to `expand` or `collect`. */
export const REPLY_ENTRIES = 50_000
export const SEARCH_HITS = 200
/** Values that one search looks at. */
export const SEARCH_VALUES = 1_000_000
