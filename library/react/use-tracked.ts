import { useEffect, useRef, useSyncExternalStore } from 'react'
import type { SelectOptions, Source } from '../core/internal.ts'
import { HookSelector, type Select } from './hook-selector.ts'
import { HookSubscription } from './hook-subscription.ts'
import { TrackedView } from './tracked-view.ts'

/**
 * The hook under all the others: the value of a selector or a path, or with neither the tracked view of a store.
 * It reads anew when the selector changes, or with `deps` when those do.
 */
export function useTracked<Value>(
  source: Source | undefined,
  select: Select<Value> | undefined,
  options?: SelectOptions<Value>,
  deps?: readonly unknown[],
): Value {
  const ref = useRef<HookSubscription | undefined>(undefined)
  const hook = (ref.current ??= new HookSubscription())
  const reads =
    select === undefined
      ? TrackedView.after(hook, source!)
      : HookSelector.after(hook.rendered, source, select, options, deps)

  const snapshot = useSyncExternalStore<unknown>(hook.subscribe, reads.getSnapshot, reads.getServerSnapshot)
  useEffect(() => {
    if (reads instanceof TrackedView) reads.goLive()
    hook.label = source?.label ?? ''
    hook.commit(reads, snapshot)
  }, [reads])
  return (reads instanceof TrackedView ? reads.view(snapshot as number) : snapshot) as Value
}
