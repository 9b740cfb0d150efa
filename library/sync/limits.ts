/** How many changes a tab remembers. One that arrives later than that costs a snapshot, and is still kept. */
export const LOG_LIMIT = 1000
/** How long a new tab waits for an answer before it counts itself the only one. It still takes a later answer. */
export const ALONE_MS = 200
/** How long a tab waits for missing changes before it asks for them, and how often it asks. */
export const RETRY_MS = 500
export const RETRIES = 6
