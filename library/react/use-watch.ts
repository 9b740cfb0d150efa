import { useEffect, useInsertionEffect, useState } from 'react'
import type { CheckedPath, PathInput, ValueAt } from '../core/path-types.ts'
import { sourceOf } from '../core/readable.ts'
import { attempt } from '../core/report-error.ts'
import { Selection, type Selector } from '../core/selection.ts'
import type { Readable, WatchOptions } from '../core/types.ts'
import { Watcher } from '../core/watch.ts'
import { useCommitEffect } from './use-commit-effect.ts'
import type { Selectable } from './use-store.ts'

/** Its selector may throw because its row is gone. That is an error only if the component then stays. */
class ComponentWatcher extends Watcher<unknown> {
  protected override fail(): void {
    setTimeout(() => this.active && attempt(() => this.selection.get()))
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
  const watch = (): void => watcher.watch(new Selection(sourceOf(store), select, options), listener)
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
