import type { Place } from '../../protocol/source.ts'
import type { KnownComponent } from '../report/components.ts'
import type { WakeGroup } from '../report/wakes.ts'

/** One hook call of one component, and what was seen of it. */
export interface Subscription extends WakeGroup {
  /** The paths or keys that changed. */
  readonly changes: readonly string[]
  /** Of a library's wrapper, such as `connect` makes: the component inside it. */
  readonly wrapped: KnownComponent | undefined
  /** All that have rendered. */
  readonly components: readonly KnownComponent[]
}

/** A library's own way to mend a fault. */
export interface Lever {
  /** It starts in lower case, and has no last full stop. */
  readonly remedy: string
  /** Where the edit is, and what stands there, if that is not the hook call. */
  readonly at?: Place
  readonly holder?: KnownComponent
  readonly name?: string
  /** What wakes the component, as "each field". */
  readonly wakesFor?: string
  /** The variables that take the value, if not all of the hook's. */
  readonly results?: readonly string[]
}

export interface Library {
  /** Its packages, and what a store that is found says that it is. */
  readonly names: RegExp
  /** For a subscription whose wakes mostly change nothing. */
  narrow(subscription: Subscription): Lever
  /** For a selector that returns a new but equal value. */
  steady?(subscription: Subscription): Lever
  /** For a subscription that a small part of its component needs. */
  lower?(subscription: Subscription): Lever | undefined
  /** For a costly update at each key or move. */
  slow?(subscription: Subscription): Lever | undefined
}
