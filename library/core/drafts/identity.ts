import { current, handlerOf } from '../data/unwrap.ts'
import type { DraftTree } from './draft-tree.ts'
import { Draft } from './draft.ts'

// The app may give one object as a proxy, as its data, or as an older version of that data.

/** The draft behind one of this tree's proxies. */
export function draftOf(tree: DraftTree, value: unknown): Draft | undefined {
  const draft = (handlerOf(value) as { draft?: Draft } | undefined)?.draft
  return draft?.tree === tree ? draft : undefined
}

/** What tells one object from another throughout a change, whether it is given as a draft, a proxy or data. */
export const identityOf = (tree: DraftTree, value: unknown): unknown =>
  (Draft.is(value) ? value : draftOf(tree, value))?.base ?? current(value)

/** The identities under which a container may hold an object. Data may be an older version, as props are. */
export function identitiesOf(tree: DraftTree, value: unknown): unknown[] {
  const identity = identityOf(tree, value)
  return [identity, (draftOf(tree, value) ?? tree.versions.get(identity as object))?.base ?? identity]
}
