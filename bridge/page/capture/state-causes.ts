import { CAUGHT_ERROR, firstHook, type Fiber } from '../react/fiber.ts'
import { actionRoleOf, isOptimistic, isStateHook, readAtomHook, settledValue } from '../react/hooks.ts'
import { ownValue } from '../values/read.ts'
import { withNames, type CommitFacts, type Explanation, type FoundCause } from './explanation.ts'

interface ClassUpdate {
  tag: number
  lane: number
  payload: unknown
  next: ClassUpdate | null
}
const FORCE_UPDATE = 2

function changedKeys(before: object, after: object): string[] {
  return Object.keys(after).filter((key) => !Object.is(ownValue(before, key), ownValue(after, key)))
}

/** `setState({})` and `setState(this.state)` are ways to force an update. */
const forces = (payload: unknown, state: unknown): boolean =>
  payload === state || (typeof payload === 'object' && !!payload && !Object.keys(payload).length)

/** Returns whether the component had set its state, be it to the same value. */
export function readClassState(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  { looks }: CommitFacts,
): boolean {
  const { causes, inputs } = found
  const before = old.memoizedState
  const after = fiber.memoizedState
  let updated = (found.needed = (fiber.flags & CAUGHT_ERROR) > 0)
  let forced = false
  const queue = old.updateQueue as { firstBaseUpdate: ClassUpdate | null } | null
  for (let update = queue?.firstBaseUpdate; update; update = update.next) {
    // No lane means that an earlier render has applied it, and it is only kept for the order.
    if (!update.lane || update.lane & fiber.lanes) continue
    if (update.tag === FORCE_UPDATE) forced = true
    else updated = true
    found.needed ||= looks && forces(update.payload, before)
  }
  // React 18 tells a class of a new context value by forcing an update.
  if (forced && !causes.length) causes.push({ kind: 'self' })
  if (before === after) return updated
  inputs.push({ kind: updated ? 'state' : 'derived', name: 'state 1', before, after })
  const cause: FoundCause = { kind: 'state', hook: 0 }
  if (updated) causes.push(looks ? withNames(cause, changedKeys(Object(before), Object(after))) : cause)
  return updated
}

/** Returns whether the component had set its state, be it to the same value. */
export function readStateHooks(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  { storeWakes, since, looks }: CommitFacts,
): boolean {
  const { causes, inputs } = found
  let updated = false
  let index = 0
  let hookIndex = 0
  for (
    let now = firstHook(fiber), was = firstHook(old);
    now && was;
    now = now.next, was = was.next, hookIndex++
  ) {
    if (!isStateHook(now)) continue
    const hook = index++
    let before = was.memoizedState
    let after = now.memoizedState
    // State that is set during the render has no update waiting on the old hook.
    const set = was.baseQueue !== null
    const changed = !Object.is(before, after)
    if (!set && !changed) continue
    updated ||= set && (changed || !now.baseQueue)
    const role = actionRoleOf(now)
    // React itself sets and reverts these, so the app has no write to skip.
    found.needed ||= set && (!!role || isOptimistic(was))
    if (!changed) continue
    const atom = looks && set ? readAtomHook(now) : undefined
    const storeCauses = atom ? storeWakes.infer(atom, since).storeCauses : []
    if (atom && storeCauses.length) {
      causes.push(...storeCauses.map((storeCause) => ({ ...storeCause, stateHook: hook })))
      inputs.push({
        kind: 'store',
        name: 'atom',
        hookIndex,
        before: readAtomHook(was)?.value,
        after: atom.value,
        storeCauses,
      })
      continue
    }
    if (role && looks) [before, after] = [settledValue(before), settledValue(after)]
    const pending = role === 'pending'
    inputs.push({
      kind: set ? 'state' : 'derived',
      name: pending ? role : `state ${hook + 1}`,
      hookIndex,
      before,
      after,
    })
    const cause: FoundCause = { kind: 'state', hook }
    if (set) causes.push(pending ? withNames(cause, [role]) : cause)
  }
  return updated
}
