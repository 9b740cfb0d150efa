import type { Cause } from '../../protocol/render-facts.ts'
import type { Fiber } from '../react/fiber.ts'
import type { StoreCause, StoreWakes } from './store-wakes.ts'

export type FoundCause =
  | Exclude<Cause, { kind: 'store' | 'external' | 'state' | 'self' }>
  | StoreCause
  | { kind: 'state'; hook: number; names?: string[] }
  | { kind: 'self'; names?: string[] }
  | { kind: 'external'; handles?: string[]; closed?: boolean }

/** `record()` copies a cause's fields, which are fixed, so these names are not enumerable. */
export const withNames = (cause: FoundCause, names: string[]): FoundCause =>
  Object.defineProperty(cause, 'names', { value: names })

/** Something that a component reads, and whose identity is not what it was in the last render. */
export interface Input {
  /** `derived` changed because of the render, so it is not a cause. */
  readonly kind: 'props' | 'state' | 'context' | 'store' | 'external' | 'derived'
  readonly name: string
  readonly before: unknown
  readonly after: unknown
  readonly storeCauses?: readonly StoreCause[]
  readonly whole?: boolean
  /** The snapshot of a store that nothing else lists. */
  readonly unlisted?: boolean
  /** Of a state or a store: its position among the component's hooks. */
  readonly hookIndex?: number
  /** Of a context. */
  readonly provider?: Fiber
}

/** Why a component that was already mounted has rendered. */
export class Explanation {
  readonly causes: FoundCause[] = []
  readonly inputs: Input[] = []
  /** The provider of a context that changed. */
  provider: Fiber | undefined
  /** The render was asked for in a way that no change to the app's code would spare, however alike its inputs are. */
  needed = false
}

/** What all renders of one commit share. */
export interface CommitFacts {
  readonly storeWakes: StoreWakes
  /** The count of store changes at the root's last commit. */
  readonly since: number
  /** If not, no object of the app's is touched and no selector runs. */
  readonly looks: boolean
  /** The components that were hydrated and have not rendered since. */
  readonly hydrated: WeakSet<Fiber>
}
