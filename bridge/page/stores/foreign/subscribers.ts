import { childOf, hasKey, isContainer, shallowEqual, type Keys } from '../../../../library/probe/data.ts'
import type { HookFacts, SelectorReads } from '../../../../library/probe/foreign.ts'
import type { Subscription } from '../../../../library/probe/types.ts'
import type { ForeignStore, HookClaim, Subscribers } from './types.ts'
import { UNKNOWN_READS, type Selector } from './hook-source.ts'
import { createSelectorReader } from './selector-reads.ts'

/** A hook as a subscription. It counts as woken when its value has changed. */
interface Subscriber extends Subscription {
  label: string
  wakes: number
  inexact?: boolean
}

/** Lists the hooks of another library's store as its subscriptions, with what their selectors read. */
export function trackSubscribers({
  part: store,
  shown,
  registry,
}: Pick<ForeignStore, 'part' | 'shown' | 'registry'>): Subscribers {
  const readSelector = createSelectorReader()
  const known = new WeakMap<object, { subscriber: Subscriber; value: unknown; readAt?: unknown[] }>()
  let listed = new Set<Subscriber>()

  function see(hook: HookFacts): Pick<HookClaim, 'onWoken'> {
    const { identity = hook, value } = hook
    let last = known.get(identity)
    if (!last)
      known.set(
        identity,
        (last = { value, subscriber: { kind: 'component', label: '', wakes: 0, reads: () => [] } }),
      )
    else if (!Object.is(last.value, value)) {
      last.value = value
      last.subscriber.wakes++
    }
    const subscription = last.subscriber
    // It was the library that notified the component, and its render is being explained already.
    return {
      onWoken: (cause) =>
        registry.report?.({ type: 'woken', subscription, notified: false, causes: [cause] }),
    }
  }

  function readsOf(selector: Selector | undefined, selected: unknown): SelectorReads {
    const { paths, exact } = selector ? readSelector(selector, shown(), selected) : UNKNOWN_READS
    return { paths: store.sanitized ? paths.map((path) => visiblePart(path, store.state())) : paths, exact }
  }

  const watch: Subscribers['watch'] = (hooks) => {
    const gone = listed
    listed = new Set()
    for (const { hook, label, component } of hooks ?? []) {
      const claimed = store.claim?.(hook)
      const entry = claimed && known.get(hook.identity ?? hook)
      if (!entry) continue
      const { subscriber } = entry
      const readAt = [subscriber.wakes, hook.before]
      listed.add(subscriber)
      if (gone.delete(subscriber) && shallowEqual(readAt, entry.readAt)) continue
      entry.readAt = readAt
      // Now, because a selector that has gone out of date could overwrite what its hook remembers.
      const { paths, exact } = claimed.reads()
      const reads = () => paths.map((path) => ({ store, path, keysOnly: false }))
      const subscription = Object.assign(subscriber, { label, component, reads, inexact: !exact })
      registry.report?.({ type: 'subscribed', subscription })
    }
    for (const subscription of gone) registry.report?.({ type: 'unsubscribed', subscription })
  }

  return { see, readsOf, watch, list: () => [...listed] }
}

/** As much of a path as a sanitised state still has. The keys beyond may be secrets themselves. */
function visiblePart(path: Keys, view: unknown): Keys {
  const end = path.findIndex(
    (key) => !isContainer(view) || !hasKey(view, key) || void (view = childOf(view, key)),
  )
  return end < 0 ? path : path.slice(0, end)
}
