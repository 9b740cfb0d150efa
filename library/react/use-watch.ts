import { useEffect, useInsertionEffect, useState } from 'react'
import {
  TrackedSelector,
  Watcher,
  runLogged,
  sourceOf,
  type CheckedPath,
  type Keys,
  type PathInput,
  type Readable,
  type Selector,
  type ValueAt,
  type WatchOptions,
  type WithValues,
} from '../core/internal.ts'
import { useCommitEffect } from './use-commit-effect.ts'
import type { Selectable } from './use-store.ts'

/** Its selector may throw because its row is gone. That is an error only if the component then stays. */
class ComponentWatcher extends Watcher<unknown> {
  protected override fail(): void {
    setTimeout(() => this.active && runLogged(() => this.selector.get()))
  }
}

/**
 * Calls `listener` when the selected value changes in the store, while the component is mounted. It causes no
 * render, and always calls the listener of the last one.
 *
 * @example
 * useWatch(cart, 'total', (total) => analytics.track('total', total))
 */
export function useWatch<Source extends Readable<unknown>, Value>(
  store: Source,
  selector: (state: Selectable<Source>) => Value,
  listener: (value: Value, previous: Value) => void,
  options?: WatchOptions<Value>,
): void
export function useWatch<Known, const P extends PathInput>(
  store: Readable<unknown> & WithValues<Known>,
  path: CheckedPath<Known, P>,
  listener: (value: ValueAt<Known, P>, previous: ValueAt<Known, P>) => void,
  options?: WatchOptions<ValueAt<Known, P>>,
): void
// A fourth overload, as for `useStore`.
export function useWatch<Source extends Readable<unknown>, const P extends Keys>(
  store: Source,
  path: CheckedPath<Selectable<Source>, P>,
  listener: (value: ValueAt<Selectable<Source>, P>, previous: ValueAt<Selectable<Source>, P>) => void,
  options?: WatchOptions<ValueAt<Selectable<Source>, P>>,
): void
export function useWatch<Source extends Readable<unknown>, const P extends PathInput>(
  store: Source,
  path: CheckedPath<Selectable<Source>, P>,
  listener: (value: ValueAt<Selectable<Source>, P>, previous: ValueAt<Selectable<Source>, P>) => void,
  options?: WatchOptions<ValueAt<Selectable<Source>, P>>,
): void
export function useWatch(
  store: Readable<unknown>,
  select: Selector<unknown> | PathInput,
  listener: (value: unknown, previous: unknown) => void,
  options?: WatchOptions<unknown>,
): void {
  const [watcher] = useState(() => new ComponentWatcher())
  const watch = (): void => watcher.watch(new TrackedSelector(sourceOf(store), select, options), listener)
  // Before the children's layout effects, which may write.
  useInsertionEffect(() => void (watcher.active || watch()), [watcher])
  useCommitEffect(() => {
    // A change that this render beat the watcher to must still be heard.
    watcher.run()
    watch()
  })
  useEffect(() => {
    if (options?.immediate) watcher.tellNow()
    return () => watcher.stop()
  }, [watcher])
}
