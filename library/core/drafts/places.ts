import {
  childOf,
  hasKey,
  isContainer,
  keysOf,
  putChild,
  valuesOf,
  type Container,
} from '../data/container.ts'
import type { Keys } from '../data/path.ts'
import { Draft } from './draft.ts'

// Where drafts are in the state. During a change a draft may be in many slots, and between changes in one: its home.

export type Place = [child: Draft, holder: Draft, key: unknown]

/** Whether a chain of homes leads from the root to the draft. */
export function isInState(draft?: Draft): boolean {
  while (draft?.isHome) draft = draft.parent
  return !!draft && draft === draft.tree.root
}

/** Whether it can be written: it was in the state when this change began, or has been put there since. */
export function isLive(draft: Draft): boolean {
  while (!draft.isTouched && draft.isHome) draft = draft.parent!
  return draft === draft.tree.root || draft.isTouched
}

/** Whether a slot has the path at which the draft last was. Indexes do not count, since rows move. */
export function wasAt(draft: Draft, holder: Draft | undefined, key: unknown): boolean {
  const { parent } = draft
  if (!parent || !holder) return false
  const sameKey = Array.isArray(holder.base) || Draft.is(key) || Object.is(key, draft.key)
  return sameKey && (parent === holder || wasAt(parent, holder.parent, holder.key))
}

export const mayBeAnywhere = (draft?: Draft): boolean =>
  !!draft && (draft.anywhere || mayBeAnywhere(draft.parent))

/** Whether its home still has it, which a write in this change may have ended. */
export function homeHolds(draft: Draft): boolean {
  const slots = draft.isHome && draft.parent!.slots
  return !!slots && (draft.isBox ? hasKey(slots, draft) : childOf(slots, draft.key) === draft)
}

/**
 * Ends a change by leaving each draft in one slot, if it can the one that it came from. Its other slots get its
 * plain data. Returns those slots.
 */
export function settle(touched: readonly Draft[], removed: readonly Draft[]): Place[] {
  for (const draft of removed) {
    if (!homeHolds(draft)) draft.loseHome()
    draft.forgetOtherPlaces()
  }
  let away: Place[] = []
  for (const holder of touched) {
    const { slots } = holder
    if (!slots) continue
    for (const key of holder.editedKeys ?? keysOf(slots)) {
      const child = childOf(slots, key)
      if (!Draft.is(child) || child.isBox) continue
      child.forgetOtherPlaces()
      if (child.parent === holder && (Object.is(child.key, key) || childOf(slots, child.key) !== child)) {
        child.setHome(holder, key)
      } else away.push([child, holder, key])
    }
  }

  // A draft that has left the state moves to a slot that is in it. That may bring in more slots, hence the rounds.
  for (const anyPath of [false, true]) {
    for (let before = -1; before !== away.length;) {
      before = away.length
      away = away.filter(([child, holder, key]) => {
        const suits = child.isReachable && (anyPath || !child.parent || wasAt(child, holder, key))
        if (!suits || isInState(child) || !isInState(holder)) return true
        child.moveTo(holder, key)
        return false
      })
    }
  }
  for (const [child, holder, key] of away) putChild(holder.slots!, key, child.value)
  return away
}

/** For each container in a state, the one that holds it. Of several, it is the one nearest to the top. */
export type Holders = Map<unknown, Container | undefined>

export function holdersIn(state: Container): Holders {
  const holders = new Map<Container, Container | undefined>([[state, undefined]])
  for (const holder of holders.keys()) {
    try {
      for (const child of holder instanceof Map ? [...holder].flat() : valuesOf(holder))
        if (isContainer(child) && !holders.has(child)) holders.set(child, holder)
    } catch {
      // A getter threw.
    }
  }
  return holders
}

/**
 * The path of a draft's home. It is not `exact`, and leads to something above the draft, where no path names it:
 * in a Set, or where this change has put it.
 */
export function pathTo(draft: Draft): { path: Keys; exact: boolean } {
  let path: unknown[] = []
  let exact = true
  for (let at: Draft | undefined = draft; at !== draft.tree.root; at = at.parent) {
    if (!at) return { path: [], exact: false }
    if (at.isBox || Draft.is(at.key) || !homeHolds(at)) [path, exact] = [[], false]
    else path.push(at.key)
  }
  return { path: path.reverse(), exact }
}
