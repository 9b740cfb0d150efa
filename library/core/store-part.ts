import type { StorePart, Subscription } from '../probe/types.ts'
import { describeChange } from './change.ts'
import { Relay } from './computed.ts'
import { diff, pathsOf } from './diff.ts'
import type { StoreCore } from './store-core.ts'
import type { PathTrie } from './trie.ts'

/** What the devtools see of a store, and may do to it. */
export function partOf(core: StoreCore): StorePart {
  return {
    kind: 'store',
    name: core.name,
    actionNames: [...core.actions.keys()],
    state: () => core.shown,
    inPast: () => core.inPast,
    uncommitted() {
      const { run, shown, tree } = core
      if (!run) return undefined
      const patches = diff(shown, tree.root.value, tree.lineage)
      const label = { action: run.action, args: run.args, callId: run.callId ?? 0 }
      return {
        change: describeChange(core.name, label, shown, tree.root.value, patches),
        patches,
        paths: pathsOf(patches),
      }
    },
    computed: () => [...core.computed.values()].map(({ info }) => info!),
    subscriptions() {
      const found = new Set<Subscription>()
      const collect = ({ trie }: { trie: PathTrie }): void =>
        trie.visitAll(({ observer }) => {
          if (found.has(observer!)) return
          found.add(observer!)
          // Whoever listens to a computed value listens to the stores under it.
          if (observer instanceof Relay) collect(observer)
        })
      collect(core)
      return [...found]
    },
    travel: (state) => core.travel(state),
    set: (path, value) => core.store.set(path, value),
    dispatch: (action, args) => (core.store.dispatch as (...args: unknown[]) => unknown)(action, ...args),
    reset: () => core.store.reset(),
  }
}
