import { createEmitter } from 'storelens/events'

/** What the board tells the person in passing. */
export const notices = createEmitter<{
  removed: { what: string }
  overLimit: { column: string; limit: number }
}>('notices')
