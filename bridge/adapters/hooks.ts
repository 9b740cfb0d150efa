import { isContainer, shallowEqual } from '../../library/probe/data.ts'
import type { Claim, HookFacts, SelectorReads } from '../../library/probe/foreign.ts'
import { report } from '../../library/probe/probe.ts'
import type { StorePart, Subscription } from '../../library/probe/types.ts'
import { sourceOf, type Handle } from './hook-source.ts'
import { visiblePart } from './sanitize.ts'
import { createSelectorReader, UNKNOWN_READS } from './selector-reads.ts'

/** A hook as a subscription. It counts as woken when its value has changed. */
interface Reader extends Subscription {
  label: string
  wakes: number
  inexact?: boolean
}

/** Ties React's hooks to another library's store. */
export function trackHooks(
  store: StorePart,
  shown: () => unknown,
  isMine: (hook: HookFacts, handle?: Handle) => boolean,
) {
  const readSelector = createSelectorReader()
  const known = new WeakMap<object, { reader: Reader; value: unknown; readAt?: unknown[] }>()
  let listed = new Set<Reader>()
  let idle = false

  function claim(hook: HookFacts): Claim | undefined {
    const { handle, selector } = sourceOf(hook)
    if (!isMine(hook, handle)) return
    const { identity = hook, value } = hook
    const last = known.get(identity)
    if (!last)
      known.set(identity, { value, reader: { kind: 'component', label: '', wakes: 0, reads: () => [] } })
    else if (!Object.is(last.value, value)) {
      last.value = value
      last.reader.wakes++
    }
    return {
      // valtio hands out all of its state, and tracks what the component reads of it.
      whole: store.library !== 'valtio' && isContainer(value) && shallowEqual(value, shown()),
      reads(): SelectorReads {
        const { paths, exact } = selector && !idle ? readSelector(selector, shown()) : UNKNOWN_READS
        return {
          paths: store.sanitized ? paths.map((path) => visiblePart(path, store.state())) : paths,
          exact,
        }
      },
    }
  }

  const watch: NonNullable<StorePart['watch']> = (hooks) => {
    idle = !hooks
    const gone = listed
    listed = new Set()
    for (const { hook, label } of hooks ?? []) {
      const claimed = claim(hook)
      const entry = claimed && known.get(hook.identity ?? hook)
      if (!entry) continue
      const { reader } = entry
      const readAt = [reader.wakes, hook.before]
      listed.add(reader)
      if (gone.delete(reader) && shallowEqual(readAt, entry.readAt)) continue
      entry.readAt = readAt
      // Now, because a selector that has gone out of date could overwrite what its hook remembers.
      const { paths, exact } = claimed.reads()
      const reads = () => paths.map((path) => ({ store, path, keysOnly: false }))
      report?.({ type: 'subscribed', subscription: Object.assign(reader, { label, reads, inexact: !exact }) })
    }
    for (const subscription of gone) report?.({ type: 'unsubscribed', subscription })
  }

  return { claim, watch, list: () => [...listed], isIdle: () => idle }
}
