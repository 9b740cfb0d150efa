import {
  childOf,
  copyOf,
  emptyLike,
  hasKey,
  isCollection,
  isContainer,
  keysOf,
  putChild,
  type Container,
} from '../data/container.ts'
import { current } from '../data/unwrap.ts'
import type { DraftTree } from './draft-tree.ts'
import { Draft, RESHAPED } from './draft.ts'
import { draftOf, identitiesOf, identityOf } from './identity.ts'
import { fromComputed, locate } from './locate.ts'
import { NewObjects } from './new-objects.ts'

// What a draft's slots hold. For an object or an array of the state they are a plain copy. There are two other cases:
// in an object that the app has just assigned, every child container gets a draft at once, since it may be a proxy; and
// in a Map or a Set, each key that is an object sits in a box, so that the key stays the same while the object changes.

/** A container with a draft's present keys. To read from an object of the state needs no copy of it. */
export const contentsOf = (draft: Draft): Container =>
  draft.isNew ? slotsOf(draft) : (draft.slots ?? draft.value)

/** A draft's slots, which are filled at first use. */
export function slotsOf(draft: Draft): Container {
  if (draft.isNew) draft.tree.newObjects!.check(draft)
  return (draft.slots ??= draft.isNew || isCollection(draft.base) ? fillOneByOne(draft) : copyOf(draft.base))
}

function fillOneByOne(draft: Draft): Container {
  const { tree, base, isNew } = draft
  const slots = isCollection(base) ? emptyLike(base) : copyOf(base)
  if (isNew) tree.newObjects!.remember(draft)
  draft.boxes = undefined
  for (const given of keysOf(base)) {
    const key = isContainer(given)
      ? ((draft.boxes ??= new Map()).get(identityOf(tree, given)) ?? createBox(draft, given, isNew))
      : given
    const child = base instanceof Set ? key : childOf(base, given)
    putChild(slots, key, isNew && child !== key ? draft.hold(key, slotFor(tree, child, draft)) : child)
  }
  return slots
}

/** What a slot gets for a value that the app assigns. `holder` is the new object that has the value, if one does. */
export function slotFor(tree: DraftTree, value: unknown, holder?: Draft): unknown {
  const computedAt = holder?.isNew ? holder.computedAt : undefined
  let own = draftOf(tree, value)
  if (!own && computedAt && isContainer(value)) own = fromComputed(tree, value, computedAt)
  if (own && locate(own)) return own
  if (own && !own.computedAt) {
    // An earlier change removed it, and this one puts it back.
    own.leaveHome()
    own.touch(RESHAPED)
    return own
  }
  const data = own?.value ?? current(value)
  if (!isContainer(data)) return data
  const news = (tree.newObjects ??= new NewObjects())
  const draft = news.drafts.get(data) ?? news.add(new Draft(tree, data))
  if (own) {
    // A computed value made it, from objects of the state, which have to stay the same objects.
    draft.computedAt = own.computedAt
    slotsOf(draft)
  }
  return draft
}

/** A box for an object that is a key of a Map or a member of a Set, or that the app has `assigned` to be one. */
export function createBox(collection: Draft, object: unknown, assigned: boolean): Draft {
  const { tree } = collection
  const slot = assigned ? slotFor(tree, object, collection) : object
  const box = new Draft(tree, [identityOf(tree, slot)])
  box.setHome(collection, box)
  box.computedAt = assigned ? undefined : collection.computedAt
  collection.boxes?.set(identityOf(tree, slot), box)
  if (assigned) {
    box.slots = [box.hold(0, slot)]
    box.touch(0)
    collection.markReachable()
  }
  return box
}

/**
 * The key that a Map's or a Set's slots have for what the app gave. An object is found by its proxy, and by any
 * version of it that came from `getState()` or from props. One that is not there is returned as it is.
 */
export function collectionKey(draft: Draft, given: unknown): unknown {
  // A Map takes -0 for 0.
  if (!isContainer(given)) return given === 0 ? 0 : given
  const slots = slotsOf(draft)
  draft.boxes ??= new Map(
    keysOf(slots).flatMap((key) => (Draft.is(key) ? [[childOf(key.base, 0), key]] : [])),
  )
  const boxes = identitiesOf(draft.tree, given).map((identity) => draft.boxes!.get(identity))
  return boxes.find((box) => box && hasKey(slots, box)) ?? given
}
