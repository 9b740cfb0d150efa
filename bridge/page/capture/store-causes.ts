import { firstHook, SYNC_LANES, type Fiber, type Hook } from '../react/fiber.ts'
import { isStoreHook, readStoreHook, storeMoved, type StoreHook } from '../react/hooks.ts'
import { mergeBlames, viewedValues, type Blame, type Blamed } from './blame.ts'
import type { Circumstances, Explanation } from './explanation.ts'
import { blameMissedChange } from './missed-changes.ts'

const NO_BLAMES: readonly Blame[] = []

/**
 * Returns the changes that notified the component and left its values as they were. `woken` says that it had an
 * update in the lane that stores use, and `updated` that its own state may account for that.
 */
export function readStoreHooks(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  circumstances: Circumstances,
  woken: boolean,
  updated: boolean,
): readonly Blame[] {
  let first = firstHook(old)
  while (first && !isStoreHook(first)) first = first.next
  return first ? readHooks(fiber, old, found, circumstances, woken, updated) : NO_BLAMES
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
  { ledger, since, looks, hydrated }: Circumstances,
  woken: boolean,
  updated: boolean,
): readonly Blame[] {
  let blamed = NO_BLAMES
  let idle = NO_BLAMES
  const unexplained: [StoreHook, Hook][] = []
  let notified = false
  let external = false
  let closed = false
  const handles: string[] = []
  const add = ({ subscription, value }: StoreHook, was: Hook, { blames, whole, claimed }: Blamed) => {
    const named = blames.length > 0
    const [before, after] =
      named && looks && subscription?.isView ? viewedValues(subscription, blames) : [was.memoizedState, value]
    external ||= !named
    closed ||= !named && !!subscription && !ledger.hasOwnStores()
    if (!named && !closed && subscription?.label) handles.push(subscription.label)
    blamed = mergeBlames(blamed, blames)
    found.inputs.push({
      kind: named ? 'store' : 'external',
      name: 'snapshot',
      hookIndex: indexOfHook(old, was),
      before,
      after,
      blames,
      whole,
      unlisted: !named && !claimed && !subscription,
    })
  }

  function infer(hook: StoreHook): Blamed {
    const { subscription } = hook
    if (!subscription) return looks ? ledger.infer(hook, since) : { blames: [], claimed: true }
    const inferred = ledger.infer(hook, since)
    if (inferred.blames.length || subscription.label || !ledger.hasOwnStores()) return inferred
    found.needed = true
    return { blames: blameMissedChange(subscription, ledger.infer(hook, 0).blames, hydrated.has(old)) }
  }

  let earlier: Hook | undefined
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    if (isStoreHook(was)) {
      const hook = readStoreHook(fiber, was, earlier, now.memoizedState)
      const changed = !Object.is(was.memoizedState, hook.value)
      // A write from an effect's clean-up, in this very commit, belongs to the next render.
      const blames = hook.subscription && ledger.take(hook.subscription, (fiber.lanes & SYNC_LANES) > 0)
      notified ||= blames !== undefined
      if (blames && changed) add(hook, was, blames.length ? { blames } : infer(hook))
      else if (blames) idle = mergeBlames(idle, blames)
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
    const follows = looks && updated && inferred?.claimed && !inferred.blames.length
    if (inferred && !follows) add(hook, was, inferred)
    else
      found.inputs.push({ kind: 'derived', name: 'snapshot', before: was.memoizedState, after: hook.value })
  }
  // The server's snapshot gives way to the client's, whether or not the two are alike.
  if (hydrated.delete(old)) found.needed ||= unexplained.length > 0
  found.causes.unshift(...blamed)
  if (external) found.causes.push({ kind: 'external', handles: [...new Set(handles)], closed })
  return idle
}
