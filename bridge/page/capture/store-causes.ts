import { firstHook, SYNC_LANES, type Fiber, type Hook } from '../react/fiber.ts'
import { isStoreHook, readStoreHook, storeMoved, type StoreHook } from '../react/hooks.ts'
import { mergeStoreCauses, viewedValues, type StoreCause, type HookCauses } from './store-wakes.ts'
import type { CommitFacts, Explanation } from './explanation.ts'
import { explainMissedChange } from './missed-changes.ts'

const NO_CAUSES: readonly StoreCause[] = []

/**
 * Returns the changes that notified the component and left its values as they were. `woken` says that it had an
 * update in the lane that stores use, and `updated` that its own state may account for that.
 */
export function readStoreHooks(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  commitFacts: CommitFacts,
  woken: boolean,
  updated: boolean,
): readonly StoreCause[] {
  let first = firstHook(old)
  while (first && !isStoreHook(first)) first = first.next
  return first ? readHooks(fiber, old, found, commitFacts, woken, updated) : NO_CAUSES
}

function indexOfHook(fiber: Fiber, wanted: Hook): number {
  let index = 0
  for (let hook = firstHook(fiber)!; hook !== wanted; hook = hook.next!) index++
  return index
}

function readHooks(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  { storeWakes, since, looks, hydrated }: CommitFacts,
  woken: boolean,
  updated: boolean,
): readonly StoreCause[] {
  let hookCauses = NO_CAUSES
  let idle = NO_CAUSES
  const unexplained: [StoreHook, Hook][] = []
  let notified = false
  let external = false
  let closed = false
  const handles: string[] = []
  const add = (
    { subscription, value }: StoreHook,
    was: Hook,
    { storeCauses, whole, claimed }: HookCauses,
  ) => {
    const named = storeCauses.length > 0
    const [before, after] =
      named && looks && subscription?.isView
        ? viewedValues(subscription, storeCauses)
        : [was.memoizedState, value]
    external ||= !named
    closed ||= !named && !!subscription && !storeWakes.hasOwnStores()
    if (!named && !closed && subscription?.label) handles.push(subscription.label)
    hookCauses = mergeStoreCauses(hookCauses, storeCauses)
    found.inputs.push({
      kind: named ? 'store' : 'external',
      name: 'snapshot',
      hookIndex: indexOfHook(old, was),
      before,
      after,
      storeCauses,
      whole,
      unlisted: !named && !claimed && !subscription,
    })
  }

  function infer(hook: StoreHook): HookCauses {
    const { subscription } = hook
    if (!subscription) return looks ? storeWakes.infer(hook, since) : { storeCauses: [], claimed: true }
    const inferred = storeWakes.infer(hook, since)
    if (inferred.storeCauses.length || subscription.label || !storeWakes.hasOwnStores()) return inferred
    found.needed = true
    return {
      storeCauses: explainMissedChange(
        subscription,
        storeWakes.infer(hook, 0).storeCauses,
        hydrated.has(old),
      ),
    }
  }

  let earlier: Hook | undefined
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    if (isStoreHook(was)) {
      const hook = readStoreHook(fiber, was, earlier, now.memoizedState)
      const changed = !Object.is(was.memoizedState, hook.value)
      // A write from an effect's clean-up, in this very commit, belongs to the next render.
      const storeCauses =
        hook.subscription && storeWakes.take(hook.subscription, (fiber.lanes & SYNC_LANES) > 0)
      notified ||= storeCauses !== undefined
      if (storeCauses && changed) add(hook, was, storeCauses.length ? { storeCauses } : infer(hook))
      else if (storeCauses) idle = mergeStoreCauses(idle, storeCauses)
      else if (changed) unexplained.push([hook, was])
    }
    // This render's selector: running the last one would overwrite what `useShallow` remembers.
    earlier = now
  }

  // A context marks lanes too, even in a render that was abandoned.
  const onlySuspect = unexplained.length === 1 && !updated && !notified && !old.dependencies
  for (const [hook, was] of unexplained) {
    const moved = woken && (onlySuspect || (looks ? storeMoved(fiber, was) : !updated && !notified))
    const inferred = moved ? infer(hook) : undefined
    // A query that is given a new key has a new result at once, with no change in its cache.
    const follows = looks && updated && inferred?.claimed && !inferred.storeCauses.length
    if (inferred && !follows) add(hook, was, inferred)
    else
      found.inputs.push({ kind: 'derived', name: 'snapshot', before: was.memoizedState, after: hook.value })
  }
  // The server's snapshot gives way to the client's, whether or not the two are alike.
  if (hydrated.delete(old)) found.needed ||= unexplained.length > 0
  found.causes.unshift(...hookCauses)
  if (external) found.causes.push({ kind: 'external', handles: [...new Set(handles)], closed })
  return idle
}
