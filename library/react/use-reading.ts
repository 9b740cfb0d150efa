import { useEffect, useMemo, useRef, useSyncExternalStore } from 'react'
import type { Source } from '../core/dependency.ts'
import type { Keys } from '../core/path.ts'
import { Selection, type Selector } from '../core/selection.ts'
import type { SelectOptions } from '../core/types.ts'
import { HookSubscription } from './hook-subscription.ts'
import { ViewReading } from './view-reading.ts'

const HYDRATING = -1
const hydrating = (): number => HYDRATING

/**
 * The hook under all the others: the value of a selector or a path, or with neither the tracked view of a store.
 * It reads anew when `deps` change.
 */
export function useReading<Value>(
  source: Source | undefined,
  select: Selector<Value> | string | Keys | undefined,
  options?: SelectOptions<Value>,
  deps: readonly unknown[] = [select],
): Value {
  const ref = useRef<HookSubscription>(null) as { current: HookSubscription | null }
  const hook = (ref.current ??= new HookSubscription())

  const [reading, getSnapshot, getServerSnapshot] = useMemo(() => {
    if (select === undefined) {
      const last = hook.reading
      const view =
        last instanceof ViewReading && last.isCurrentFor(source!) ? last : new ViewReading(source!, hook)
      return [view, () => view.get(), hydrating] as const
    }
    const selection = new Selection(source, select, options)
    if (hook.reading instanceof Selection) selection.succeed(hook.reading)
    let server: { value: Value } | undefined
    const getServerValue = (): Value => {
      if (!server) {
        const rendered = new Selection(source, select, options, true)
        server = { value: rendered.get() }
        // An equal live value needs no second render.
        selection.succeed(rendered)
      }
      return server.value
    }
    return [selection, () => selection.get(), getServerValue] as const
  }, [source, options?.equals, options?.track, select === undefined && {}, ...deps])

  const snapshot = useSyncExternalStore<unknown>(hook.subscribe, getSnapshot, getServerSnapshot)
  useEffect(() => {
    if (reading instanceof ViewReading) reading.goLive()
    hook.label = source?.label ?? ''
    hook.commit(reading, snapshot)
  }, [reading])
  return (reading instanceof ViewReading ? reading.view(snapshot === HYDRATING) : snapshot) as Value
}
