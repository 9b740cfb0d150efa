import type { Container } from '../data/container.ts'
import type { DraftTree } from './draft-tree.ts'
import { Draft } from './draft.ts'
import { holdersIn, isLive, mayBeAnywhere } from './places.ts'

// An action may hold a draft that has no slot: `setState` or another tab replaced the state around it, or a computed
// value gave it. Reading down to its data gives it a slot again, as `DraftTree.child` does for any draft that it meets.

/** Says whether a draft can be written, after looking for it if it has no slot. */
export function locate(draft: Draft): boolean {
  if (isLive(draft)) return true
  draft.tree.versions.set(draft.value, draft)
  readDownLastPath(draft)
  if (!isLive(draft) && mayBeAnywhere(draft)) readDownTo(draft.tree, draft.value)
  return isLive(draft)
}

/** Gives the draft that is now where this one last was. */
function readDownLastPath(draft: Draft): Draft | undefined {
  if (isLive(draft)) return draft
  const holder = draft.parent && readDownLastPath(draft.parent)
  const successor = holder && draft.tree.child(holder, draft.key)
  if (holder && !isLive(draft)) draft.tree.readChildren(holder)
  return isLive(draft) ? draft : Draft.is(successor) ? successor : undefined
}

/** Gives the draft of the data, wherever the state had that when this change began. */
function readDownTo(tree: DraftTree, data: Container): Draft | undefined {
  const known = tree.versions.get(data)
  if (known?.base === data && isLive(known)) return known
  const holder = (tree.holders ??= holdersIn(tree.root.base)).get(data)
  const parent = holder && readDownTo(tree, holder)
  if (parent) tree.readChildren(parent)
  return parent && tree.versions.get(data)
}

/**
 * The draft of a container in a computed value. It may be a part of the state or made by that value, and `locate`
 * finds out which when the app writes to it.
 */
export function fromComputed(tree: DraftTree, data: Container, computedAt = tree.versions.builds): Draft {
  const { versions, newObjects } = tree
  // A later write may have been built since, by a read. It is still the same object.
  const replacedLater = (versions.replacedAt?.get(data) ?? 0) > computedAt
  let draft = [versions.get(data), newObjects?.drafts.get(data)].find(
    (known) => known && (replacedLater || known.value === data),
  )
  if (draft && isLive(draft)) return draft
  if (!draft) versions.set(data, (draft = new Draft(tree, data)))
  if (!draft.slots || draft.computedAt) draft.computedAt = computedAt
  draft.anywhere = true
  return draft
}
