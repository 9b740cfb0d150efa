import type { StorePart } from '../../../library/probe/types.ts'
import type { Encoder } from '../values/encoder.ts'
import type { Redaction } from '../values/redaction.ts'
import type { Feed } from './feed.ts'
import type { Agent } from './types.ts'
import type { Fiber } from '../react/fiber.ts'

/** What the agent's own parts work with: the topics' seam without what those parts add to it, and more. */
export interface Context extends Omit<Agent, 'note' | 'entryOf' | 'label' | 'dropEntriesOf'> {
  readonly feed: Feed
  readonly encoder: Encoder
  readonly redaction: Redaction
  /** `performance.now()`, for the event that is being heard. */
  clock(): number
  /** Runs when `redact` gains rules, which then have to be applied to what is already held. */
  onRules(listener: () => void): void
  /** The ids of raw places. */
  placeOfCall(stack: string): number | undefined
  placeOfComponent(fiber: Fiber): number
  /** Throws for a store that has gone. */
  storeOf(id: number): StorePart
}
