import { useEffect, useRef, useSyncExternalStore } from 'react'
import type { Source } from '../core/dependency.ts'
import type { SelectOptions } from '../core/types.ts'
import { HookSubscription } from './hook-subscription.ts'
import { SelectorReading, type Select } from './selector-reading.ts'
import { ViewReading } from './view-reading.ts'

/**
 * The hook under all the others: the value of a selector or a path, or with neither the tracked view of a store.
 * It reads anew when the selector changes, or with `deps` when those do.
 */
export function useReading<Value>(
  source: Source | undefined,
  select: Select<Value> | undefined,
  options?: SelectOptions<Value>,
  deps?: readonly unknown[],
): Value {
  const ref = useRef<HookSubscription | undefined>(undefined)
  const hook = (ref.current ??= new HookSubscription())
  const reading =
    select === undefined
      ? ViewReading.after(hook, source!)
      : SelectorReading.after(hook.reading, source, select, options, deps)

  const snapshot = useSyncExternalStore<unknown>(
    hook.subscribe,
    reading.getSnapshot,
    reading.getServerSnapshot,
  )
  useEffect(() => {
    if (reading instanceof ViewReading) reading.goLive()
    hook.label = source?.label ?? ''
    hook.commit(reading, snapshot)
  }, [reading])
  return (reading instanceof ViewReading ? reading.view(snapshot as number) : snapshot) as Value
}
