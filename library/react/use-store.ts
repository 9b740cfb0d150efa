import type { DependencyList } from 'react'
import {
  sourceOf,
  type CheckedPath,
  type Keys,
  type PathInput,
  type Readable,
  type SelectOptions,
  type Selector,
  type ValueAt,
  type WithValues,
} from '../core/internal.ts'
import { useTracked } from './use-tracked.ts'

/** What selectors and paths see of a readable: for a store, its state and its computed values. */
export type Selectable<Source> = Source extends { state: infer State; getInitialState(): unknown }
  ? State
  : Source extends Readable<infer Value>
    ? Value
    : never

const whole = (value: unknown): unknown => value

/**
 * A read-only view of a store or of a handle's status. The component renders again only for what it read.
 * For any other readable, this is its value.
 *
 * @example
 * const { total } = useStore(cart)
 */
export function useStore<Source extends Readable<unknown>>(store: Source): Readonly<Selectable<Source>>
/**
 * The value of a selector, which may close over props and may return a fresh object.
 *
 * @example
 * const qty = useStore(cart, (state) => state.items[index]?.qty)
 */
export function useStore<Source extends Readable<unknown>, Value>(
  store: Source,
  selector: (state: Selectable<Source>) => Value,
  options?: SelectOptions<NoInfer<Value>>,
): Value
/**
 * The value at a path.
 *
 * @example
 * const qty = useStore(cart, 'items[0].qty')
 */
export function useStore<Known, const P extends PathInput>(
  store: Readable<unknown> & WithValues<Known>,
  path: CheckedPath<Known, P>,
  options?: SelectOptions<ValueAt<Known, P>>,
): ValueAt<Known, P>
// TypeScript prints each overload that fails, but of more than three only the last. This one keeps the error short.
export function useStore<Source extends Readable<unknown>, const P extends Keys>(
  store: Source,
  path: CheckedPath<Selectable<Source>, P>,
  options?: SelectOptions<ValueAt<Selectable<Source>, P>>,
): ValueAt<Selectable<Source>, P>
export function useStore<Source extends Readable<unknown>, const P extends PathInput>(
  store: Source,
  path: CheckedPath<Selectable<Source>, P>,
  options?: SelectOptions<ValueAt<Selectable<Source>, P>>,
): ValueAt<Selectable<Source>, P>
export function useStore(
  store: Readable<unknown>,
  select?: Selector<unknown> | string | Keys,
  options?: SelectOptions<unknown>,
): unknown {
  const source = sourceOf(store)
  return useTracked(source, select ?? (source.part || source.label ? undefined : whole), options)
}

/**
 * A value from several stores. Without `deps`, `fn` also runs at each render.
 *
 * @example
 * const payable = useComputed(() => cart.state.total - wallet.state.credit, [])
 */
export function useComputed<Value>(fn: () => Value, deps?: DependencyList): Value {
  return useTracked(undefined, fn, undefined, deps)
}
