import {
  childOf,
  copyOf,
  emptyLike,
  isCollection,
  isContainer,
  keysOf,
  putChild,
  valuesOf,
  type Container,
} from '../data/container.ts'
import type { Lineage } from '../data/diff.ts'
import { current, handlerOf, proxyHolders } from '../data/unwrap.ts'
import { Draft, RESHAPED, type DraftOwner } from './draft.ts'
import { NewObjects } from './new-objects.ts'
import { holdersIn, isInState, isLive, mayBeAnywhere, settle, wasAt, type Place } from './places.ts'

/** The drafts of one store. It gives one draft for each object, however that is reached, and builds the next state. */
export class DraftTree implements DraftOwner {
  readonly root: Draft
  touched: Draft[] = []
  /** The drafts that this change took out of a slot. */
  removed: Draft[] = []
  /** Made when this change first assigns an object. */
  newObjects?: NewObjects
  /** Every version of an object leads to its draft. */
  readonly #byVersion: {
    get(version: unknown): Draft | undefined
    set(version: object, draft: Draft): void
  } = new WeakMap<object, Draft>()
  /** Counts, from 1, the builds that reads have asked for. */
  #builds = 1
  /** For each version that such a build replaced in this change, which build that was. */
  #replacedAt?: Map<unknown, number>
  #holders?: ReturnType<typeof holdersIn>

  constructor(state: object) {
    this.root = new Draft(this, state as Container)
    this.#byVersion.set(state, this.root)
  }

  /** The draft behind one of this tree's proxies. */
  draftOf(value: unknown): Draft | undefined {
    const draft = (handlerOf(value) as { draft?: Draft } | undefined)?.draft
    return draft?.owner === this ? draft : undefined
  }

  /** What tells one object from another throughout a change, whether it is given as a draft, a proxy or data. */
  identityOf(value: unknown): unknown {
    return (Draft.is(value) ? value : this.draftOf(value))?.base ?? current(value)
  }

  /** The identities under which a container may hold an object. Data may be an older version, as props are. */
  identitiesOf(value: unknown): unknown[] {
    const identity = this.identityOf(value)
    return [identity, (this.draftOf(value) ?? this.#byVersion.get(identity))?.base ?? identity]
  }

  /** A container with a draft's present keys. To read from an object of the state needs no copy of it. */
  contents(draft: Draft): Container {
    return draft.isNew ? this.slotsOf(draft) : (draft.slots ?? draft.value)
  }

  /** A draft's slots, which are filled at first use. */
  slotsOf(draft: Draft): Container {
    if (draft.isNew) this.newObjects!.check(draft)
    if (draft.slots) return draft.slots
    const { base, isNew } = draft
    const slots = isCollection(base) ? emptyLike(base) : copyOf(base)
    if (isNew) this.newObjects!.remember(draft)
    else if (!isCollection(base)) return (draft.slots = slots)
    draft.boxes = undefined
    for (const given of keysOf(base)) {
      const key = isContainer(given)
        ? ((draft.boxes ??= new Map()).get(this.identityOf(given)) ?? this.box(draft, given))
        : given
      const child = base instanceof Set ? key : childOf(base, given)
      putChild(slots, key, isNew && child !== key ? draft.hold(key, this.slotFor(child, draft)) : child)
    }
    return (draft.slots = slots)
  }

  /** A box for an object that is a key of a Map or a member of a Set. */
  box(collection: Draft, object: unknown, assigned = collection.isNew): Draft {
    const slot = assigned ? this.slotFor(object, collection) : object
    const box = new Draft(this, [this.identityOf(slot)])
    box.isBox = box.isHome = true
    box.parent = collection
    box.key = box
    box.computedAt = assigned ? undefined : collection.computedAt
    collection.boxes?.set(this.identityOf(slot), box)
    if (assigned) {
      box.slots = [box.hold(0, slot)]
      box.touch(0)
      collection.markReachable()
    }
    return box
  }

  /** The draft of a child that is a container; any other child as it is. */
  child(draft: Draft, key: unknown): unknown {
    const slot = childOf(this.contents(draft), key)
    if (Draft.is(slot)) return slot.isBox ? this.child(slot, 0) : slot
    if (!isContainer(slot)) return slot
    if (draft.computedAt) return this.fromComputed(slot, draft.computedAt)

    // A draft that lost its slot when the state was replaced around it gets it back.
    const known = this.#byVersion.get(slot)
    const live = isLive(draft)
    const isFree = live && (known?.value !== slot || !isLive(known))
    const returns = isFree && known?.value === slot && (mayBeAnywhere(known) || wasAt(known, draft, key))
    const child = returns ? known : new Draft(this, slot)
    if (isFree) this.#byVersion.set(slot, child)
    if (child.computedAt) child.slots = child.computedAt = undefined
    child.anywhere = false
    this.slotsOf(draft)
    child.moveTo(draft, key)
    return child
  }

  /** The draft of a container in a computed value, which may be a part of the state or made by that value. */
  fromComputed(data: Container, computedAt = this.#builds): Draft {
    // A later write may have been built since, by a read. It is still the same object.
    const replacedLater = (this.#replacedAt?.get(data) ?? 0) > computedAt
    let draft = [this.#byVersion.get(data), this.newObjects?.drafts.get(data)].find(
      (known) => known && (replacedLater || known.value === data),
    )
    if (draft && isLive(draft)) return draft
    if (!draft) this.#byVersion.set(data, (draft = new Draft(this, data)))
    if (!draft.slots || draft.computedAt) draft.computedAt = computedAt
    draft.anywhere = true
    return draft
  }

  /** What a slot of `holder` gets for a value that the app assigns. */
  slotFor(value: unknown, holder?: Draft): unknown {
    const computedAt = holder?.isNew ? holder.computedAt : undefined
    let own = this.draftOf(value)
    if (!own && computedAt && isContainer(value)) own = this.fromComputed(value, computedAt)
    if (own && this.locate(own)) return own
    if (own && !own.computedAt) {
      // An earlier change removed it, and this one puts it back.
      own.leaveHome()
      own.touch(RESHAPED)
      return own
    }
    const data = own?.value ?? current(value)
    if (!isContainer(data)) return data
    const news = (this.newObjects ??= new NewObjects())
    const draft = news.drafts.get(data) ?? news.add(new Draft(this, data))
    if (own) {
      // A computed value made it, from objects of the state, which have to stay the same objects.
      draft.computedAt = own.computedAt
      this.slotsOf(draft)
    }
    return draft
  }

  /** Says whether a draft can be written, after looking for it if the state was replaced around it. */
  locate(draft: Draft): boolean {
    if (isLive(draft)) return true
    this.#byVersion.set(draft.value, draft)
    this.#follow(draft)
    if (!isLive(draft) && mayBeAnywhere(draft)) this.#search(draft.value)
    return isLive(draft)
  }

  /** Reads down the path at which a draft last was. Gives the draft that is there now. */
  #follow(draft: Draft): Draft | undefined {
    if (isLive(draft)) return draft
    const holder = draft.parent && this.#follow(draft.parent)
    const successor = holder && this.child(holder, draft.key)
    if (holder && !isLive(draft)) this.#readChildren(holder)
    return isLive(draft) ? draft : Draft.is(successor) ? successor : undefined
  }

  /** Reads down to wherever the state had the data when this change began. */
  #search(data: unknown): Draft | undefined {
    const known = this.#byVersion.get(data)
    if (known?.base === data && isLive(known!)) return known
    const holder = (this.#holders ??= holdersIn(this.root.base)).get(data)
    const parent = holder && this.#search(holder)
    if (parent) this.#readChildren(parent)
    return parent && this.#byVersion.get(data)
  }

  #readChildren(draft: Draft): void {
    for (const key of keysOf(this.slotsOf(draft))) this.readEntry(draft, key)
  }

  /** Gives an entry's key and its value their drafts. */
  readEntry(draft: Draft, key: unknown): void {
    if (Draft.is(key)) this.child(key, 0)
    this.child(draft, key)
  }

  /** A draft's data with every write so far, for a read in the middle of a change. */
  read(draft = this.root): Container {
    if (!draft.stale) return draft.value
    this.#builds++
    this.#replacedAt ??= new Map()
    this.#buildNewObjects(() => true)
    return draft.build()
  }

  /** The next state. */
  finish(): Container {
    const news = this.newObjects
    this.#replacedAt = undefined
    if (news) {
      news.checkAll(true)
      // If none of them was written to, what holds no proxy goes into the state as it is.
      const holders = news.written.size
        ? undefined
        : new Set([...news.assigned].flatMap(([object, replaced]) => [...proxyHolders(object, replaced)]))
      this.#buildNewObjects((draft) => !holders || draft.baseChanged || holders.has(draft.base))
    }
    for (const draft of this.touched) draft.build()
    return this.root.value
  }

  #buildNewObjects(needsSlots: (draft: Draft) => boolean): void {
    const unbuilt = this.newObjects?.unbuilt ?? []
    for (const draft of unbuilt) {
      try {
        if (needsSlots(draft)) this.slotsOf(draft)
      } catch {
        // It has a getter that throws, and is held as it is.
      }
    }
    // Children first, so that deep data needs no deep recursion.
    while (unbuilt.length) unbuilt.pop()!.build()
  }

  onBuilt(draft: Draft, next: Container): void {
    this.#replacedAt?.set(draft.value, this.#builds)
    this.#byVersion.set(next, draft)
  }

  /** Tells the diff what each built container was before, and which of its keys can differ. */
  readonly lineage: Lineage = (value) => {
    const draft = this.#byVersion.get(value)
    if (!draft || draft.value !== value || !draft.changedKeys) return undefined
    return { from: draft.base, editedKeys: draft.reshaped ? undefined : draft.changedKeys }
  }

  /** Makes the built state the base of the next change. Returns the slots that lost a draft to another. */
  endChange(): Place[] {
    const shared = settle(this.touched, this.removed)
    for (const draft of this.removed) draft.otherPlaces = undefined
    for (const draft of this.touched) {
      if (draft.isNew && draft.isHome && !isInState(this.#byVersion.get(draft.base)))
        this.#byVersion.set(draft.base, draft)
      draft.base = draft.value
      draft.isNew = draft.baseChanged = draft.reshaped = draft.stale = false
      draft.changedKeys = draft.otherPlaces = draft.computedAt = draft.boxes = undefined
    }
    this.touched = []
    this.removed = []
    this.newObjects = this.#holders = undefined
    return shared
  }

  /** Between changes: swaps the state, and the `versions` of some drafts. Children that are still there keep their slots. */
  replace(state: object, versions = new Map<Draft, Container>()): void {
    const children: Draft[] = []
    versions.set(this.root, state as Container).forEach((version, draft) => {
      for (const slot of draft.slots ? [...keysOf(draft.slots), ...valuesOf(draft.slots)] : [])
        if (Draft.is(slot)) children.push(slot)
      draft.base = draft.value = version
      draft.slots = undefined
      this.#byVersion.set(version, draft)
    })
    for (const child of children) child.isHome = false
    for (const child of children) {
      const { parent, key } = child
      if (childOf(parent!.value, key) !== child.value) continue
      this.slotsOf(parent!)
      child.moveTo(parent!, key)
    }
    this.#holders = undefined
  }
}
