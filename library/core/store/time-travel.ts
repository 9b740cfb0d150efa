import { diff } from '../data/diff.ts'
import { DraftTree } from '../drafts/draft-tree.ts'
import { Draft } from '../drafts/draft.ts'
import { locate } from '../drafts/locate.ts'
import { pathTo } from '../drafts/places.ts'
import type { StoreCore, TimeTravel } from './store-core.ts'

/** Shows the app past states, for the devtools. The present waits meanwhile, with the drafts that actions hold. */
export function startTimeTravel(core: StoreCore): TimeTravel {
  return {
    show(past) {
      if (!past && core.shownTree === core.tree) return
      core.flush()
      core.shownTree = past ? new DraftTree(past) : core.tree
      const state = core.shownTree.root.value
      core.publish({ action: 'travel', origin: 'travel' }, state, diff(core.shown, state))
    },
    inPresent(draft) {
      const { tree } = core
      if (draft.tree === tree) return draft
      const place = locate(draft) && pathTo(draft)
      if (!place || !place.exact) return draft
      const found = place.path.reduce((at, key) => Draft.is(at) && tree.child(at, key), tree.root)
      return Draft.is(found) ? found : draft
    },
  }
}
