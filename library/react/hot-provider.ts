import { addCleanup, withPredecessors, type StoreCore } from '../core/internal.ts'
import { sameValue } from '../merging/same-value.ts'

// For development. An edit to a module makes its store context anew, and React mounts the new Provider in the old
// one's place. The old one is still mounted while the new one renders.

interface Provided {
  core: StoreCore
  context: object
  /** Live, so they are those of the Provider's last commit. */
  props: object
}

const provided = /* @__PURE__ */ new Set<Provided>()

/** Runs a factory, whose `hot` stores go on from those that an earlier version of the context made for equal props. */
export function keepingHotState<Instance>(context: object, props: object, factory: () => Instance): Instance {
  return withPredecessors((core) => {
    const earlier = [...provided].filter(
      (other) =>
        other.context !== context &&
        other.core.name === core.name &&
        sameValue({ ...other.props }, { ...props }),
    )
    const own = { core, context, props }
    provided.add(own)
    addCleanup(() => provided.delete(own))
    // Of several, nothing says which one is replaced.
    return earlier.length === 1 ? earlier[0]!.core : undefined
  }, factory)
}
