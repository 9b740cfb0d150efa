import type { Read, Subscription, WakeCause } from '../../../library/probe/types.ts'
import type { StoreCause } from './store-wakes.ts'
import { PathSet } from './path-set.ts'

/** Stands for the action, where no change was heard. */
const HYDRATION = '(hydration)'
const BEFORE_SUBSCRIBING = '(before subscribing)'

function causesFor(cause: WakeCause): StoreCause {
  const paths = new PathSet()
  for (const path of cause.paths) paths.add(path)
  return {
    kind: 'store',
    store: cause.store,
    action: cause.change.action,
    changes: [cause],
    paths,
    exact: true,
  }
}

/**
 * A component that hydrates, or that an `Activity` reveals, catches up with changes from before the last commit.
 * `earlier` are all that are remembered of what it reads, and only the last is certain to be news to it.
 */
export function explainMissedChange(
  subscription: Subscription,
  earlier: readonly StoreCause[],
  hydrated: boolean,
): StoreCause[] {
  const changes = earlier.flatMap(({ changes }) => changes)
  if (changes.length)
    return [causesFor(changes.reduce((a, b) => (b.change.callId >= a.change.callId ? b : a)))]

  const reads = new Set<Read>(subscription.reads())
  const causes: WakeCause[] = []
  for (const read of reads) {
    if ('computed' in read) {
      for (const inner of read.computed.reads()) reads.add(inner)
      continue
    }
    const { store, path } = read
    const known = causes.find((cause) => cause.store === store)
    const state = store.state()
    const action = hydrated ? HYDRATION : BEFORE_SUBSCRIBING
    const change = { store: store.name, action, args: [], callId: 0, paths: [], state, previous: state }
    if (known) known.paths.push(path)
    else causes.push({ store, change: { ...change, origin: 'local' }, patches: [], paths: [path] })
  }
  return causes.map(causesFor)
}
