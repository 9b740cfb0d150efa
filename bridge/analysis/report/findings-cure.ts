import type { FindingRow } from '../../protocol/renders.ts'
import type { LoggedRender } from './renders.ts'
import type { Place } from './types.ts'

/** One change to the code. Renders that need the same change share one of these. */
export interface Cure {
  /** The same for the same change as the log grows. */
  readonly key: string
  readonly fault: string
  readonly at: Place | null
  readonly library: string | null
  /** The component that holds the line. */
  readonly holder: string
  /** The first render that needed it, and its fault. */
  readonly first: LoggedRender
  readonly finding?: FindingRow
  /** The props, the context or the states that it is about. */
  readonly names: readonly string[]
  /** How the holder came by an unstable value: an origin's `kind`. */
  readonly how?: string
  /** What the holder calls that value, or the larger one that it is part of. */
  readonly given?: readonly string[]
  /** The holder's own inputs that the value is made of, and that are new each time too. */
  readonly holds?: readonly string[]
  /** React Compiler has compiled the code that would have to be memoised. */
  readonly compiled?: boolean
  /** The page may do otherwise with it, whatever was seen. */
  readonly unsure?: boolean
}

/** What a render needs, all together, to be spared. */
export type Cures = readonly Cure[]

/** Rendering with the parent is how React works, so this cure is asked for only where no other would do. */
export const addsMemo = (cure: Cure): boolean => cure.fault === 'parent'

/** These mount again what they could have kept. */
export const savesMounts = ({ fault }: Cure): boolean => fault === 'remount' || fault === 'changing-key'

/** The fault that only a report finds, for state that an effect sets. */
export const DERIVED_STATE = 'derived-state'
/** Another such, for unchanged objects that a state or a store replaced along with changed ones. */
export const EQUAL_COPY = 'equal-copy'
