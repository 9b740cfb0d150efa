import type { StorePart, Subscription } from '../../probe/types.ts'
import { describeChange } from '../data/change.ts'
import { diff, pathsOf } from '../data/diff.ts'
import { ComputedSubscriber } from '../tracking/computed.ts'
import type { Dependency } from '../tracking/dependency.ts'
import type { PathTrie } from '../tracking/path-trie.ts'
import type { StoreCore } from './store-core.ts'
import { startTimeTravel } from './time-travel.ts'

/** What the devtools see of a store, and may do to it. */
export function partOf(core: StoreCore): StorePart {
  return {
    kind: 'store',
    name: core.name,
    actionNames: [...core.actions.keys()],
    state: () => core.shown,
    inPast: () => core.shownTree !== core.tree,
    uncommitted() {
      const { pending, shown, tree } = core
      if (!pending) return undefined
      const patches = diff(shown, tree.root.value, tree.lineage)
      const label = { action: pending.action, args: pending.args, callId: pending.callId ?? 0 }
      return {
        change: describeChange(core.name, label, shown, tree.root.value, patches),
        patches,
        paths: pathsOf(patches),
      }
    },
    computed: () => [...core.computed.values()].map(({ info }) => info!),
    subscriptions() {
      const found = new Set<Subscription>()
      const collect = ({ trie }: { trie: PathTrie<Dependency> }): void =>
        trie.visitAll(({ subscriber }) => {
          if (found.has(subscriber!)) return
          found.add(subscriber!)
          // Whoever listens to a computed value listens to the stores under it.
          if (subscriber instanceof ComputedSubscriber) collect(subscriber)
        })
      collect(core)
      return [...found]
    },
    travel: (state) => (core.timeTravel ??= startTimeTravel(core)).show(state),
    set: (path, value) => core.store.set(path, value),
    dispatch: (action, args) => (core.store.dispatch as (...args: unknown[]) => unknown)(action, ...args),
    reset: () => core.store.reset(),
  }
}
