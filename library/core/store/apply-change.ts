import type { ChangeLabel } from '../data/change.ts'
import { childOf, kindOf, type Container } from '../data/container.ts'
import { diff } from '../data/diff.ts'
import type { Patch } from '../data/patch.ts'
import type { DraftTree } from '../drafts/draft-tree.ts'
import { Draft } from '../drafts/draft.ts'
import type { StoreCore } from './store-core.ts'

/**
 * Makes `next` the state, for undo, sync, storage and a stage. Unlike after `setState`, an object that they edited is
 * still the one that a waiting action holds.
 */
export function applyChange(
  core: StoreCore,
  next: object,
  label: ChangeLabel,
  given?: readonly Patch[],
): void {
  core.replace(next, label, (previous) => {
    const patches = given ?? diff(previous, next)
    return [patches, editedVersions(core.tree, next, patches)]
  })
}

/** After patches that edited objects where they stand: the new version of each such object that has a draft. */
function editedVersions(tree: DraftTree, next: object, patches: readonly Patch[]): Map<Draft, Container> {
  const versions = new Map<Draft, Container>()
  const splicedDepths = new Set(patches.flatMap(({ op, path }) => (op === 'splice' ? path.length : [])))
  for (const { op, path } of patches) {
    let draft: unknown = tree.root
    let after: unknown = next
    for (const [depth, key] of (op === 'splice' ? path : path.slice(0, -1)).entries()) {
      // Past a splice, an index no longer means the same row in both states.
      if (Array.isArray(after) && splicedDepths.has(depth)) break
      draft = tree.child(draft as Draft, key)
      after = childOf(after as Container, key)
      if (!Draft.is(draft) || kindOf(after) !== kindOf(draft.value)) break
      versions.set(draft, after as Container)
    }
  }
  return versions
}
