import type { Cause } from '../protocol/render-facts.ts'
import { mergeBlames, viewedValues, type Blame, type Blamed, type Ledger } from './blame.ts'
import {
  CAUGHT_ERROR,
  CLASS,
  contextOf,
  firstHook,
  FORWARD_REF,
  PROVIDER,
  RENDERED,
  SYNC_LANES,
  type ContextRead,
  type Fiber,
  type Hook,
} from '../react/fiber.ts'
import {
  deferredValueMoved,
  isStateHook,
  isStoreHook,
  readAtomHook,
  readStoreHook,
  storeMoved,
  type StoreHook,
} from '../react/hooks.ts'
import { componentAbove, nameOf } from '../react/names.ts'

export type FoundCause =
  | Exclude<Cause, { kind: 'store' | 'external' }>
  | Blame
  | { kind: 'external'; handles?: string[]; closed?: boolean }

/** Something that a component reads, and whose identity is not what it was in the last render. */
export interface Input {
  /** `derived` changed because of the render, so it is not a cause. */
  readonly kind: 'props' | 'state' | 'context' | 'store' | 'external' | 'derived'
  readonly name: string
  readonly before: unknown
  readonly after: unknown
  readonly blames?: readonly Blame[]
  readonly whole?: boolean
  /** The snapshot of a store that nothing else lists. */
  readonly unlisted?: boolean
}

interface Explanation {
  readonly causes: FoundCause[]
  readonly inputs: Input[]
  /** The provider of a context that changed. */
  provider?: Fiber
}

interface ClassUpdate {
  tag: number
  lane: number
  next: ClassUpdate | null
}
const FORCE_UPDATE = 2

/** Why a component that was already mounted has rendered. `since` is the ledger's time at the root's last commit. */
export function explain(fiber: Fiber, old: Fiber, ledger: Ledger, since: number): Explanation {
  const found: Explanation = { causes: [], inputs: [] }
  const { causes } = found
  const dropped = !(fiber.flags & RENDERED)
  readContexts(fiber, old, found)
  const updated =
    fiber.tag === CLASS ? readClassState(fiber, old, found) : readStateHooks(fiber, old, found, ledger, since)
  // React clears the lanes of a component whose result it drops.
  const woken = dropped || (old.lanes & SYNC_LANES) > 0
  const idle = readStoreHooks(fiber, old, found, { ledger, since, woken, updated })

  if (!causes.length && dropped) {
    // React 19 also runs a consumer when an outer provider changes, though a nearer one hides it.
    const hidden = !updated && changedOuterProvider(fiber, old)
    if (idle.length) causes.push(...idle)
    else if (hidden) causes.push({ kind: 'context', name: contextName((found.provider = hidden)) })
  } else if (!causes.length && old.lanes & ~fiber.lanes && deferredValueMoved(fiber, old)) {
    causes.push({ kind: 'self' })
  }
  readProps(fiber, old, found)
  if (causes.length) return found
  if (fiber.memoizedProps === old.memoizedProps) causes.push({ kind: 'self' })
  else causes.push({ kind: 'parent', component: parentName(fiber) })
  return found
}

function parentName(fiber: Fiber): string {
  const parent = componentAbove(fiber)
  return parent ? nameOf(parent).label : 'the root'
}

function readProps(fiber: Fiber, old: Fiber, { causes, inputs }: Explanation): void {
  const before = old.memoizedProps as Record<string, unknown>
  const after = fiber.memoizedProps as Record<string, unknown>
  if (before === after) return
  const names: string[] = []
  const add = (name: string): void => {
    names.push(name)
    inputs.push({ kind: 'props', name, before: before[name], after: after[name] })
  }
  for (const name in after) if (!Object.is(before[name], after[name]) || !(name in before)) add(name)
  for (const name in before) if (!(name in after)) add(name)
  // React 18 passes the ref beside the props.
  if (fiber.tag === FORWARD_REF && fiber.ref !== old.ref && !names.includes('ref')) {
    names.push('ref')
    inputs.push({ kind: 'props', name: 'ref', before: old.ref, after: fiber.ref })
  }
  if (names.length) causes.push({ kind: 'props', names })
}

const contextsOf = (fiber: Fiber): Map<ContextRead['context'], unknown> => {
  const values = new Map<ContextRead['context'], unknown>()
  for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
    values.set(read.context, read.memoizedValue)
  }
  return values
}

function providerAbove(fiber: Fiber, wanted: (provider: Fiber) => boolean): Fiber | undefined {
  for (let above = fiber.return; above; above = above.return) {
    if (above.tag === PROVIDER && wanted(above)) return above
  }
}

/** A context with no `displayName` is known by the component that provides it. */
function contextName(provider: Fiber): string {
  const owner = componentAbove(provider)
  return contextOf(provider).displayName ?? (owner ? `Context in ${nameOf(owner).label}` : 'Context')
}

function readContexts(fiber: Fiber, old: Fiber, found: Explanation): void {
  if (!fiber.dependencies || !old.dependencies) return
  const previous = contextsOf(old)
  for (const [context, after] of contextsOf(fiber)) {
    const before = previous.get(context)
    if (!previous.has(context) || Object.is(before, after)) continue
    const provider = providerAbove(fiber, (above) => contextOf(above) === context)
    // Only the status of a form comes without a provider.
    const name = provider ? contextName(provider) : (context.displayName ?? 'form status')
    found.provider ??= provider
    found.causes.push({ kind: 'context', name })
    found.inputs.push({ kind: 'context', name, before, after })
  }
}

function changedOuterProvider(fiber: Fiber, old: Fiber): Fiber | undefined {
  if (!old.dependencies) return
  const contexts = contextsOf(old)
  const valueOf = (provider: Fiber) => (provider.memoizedProps as { value: unknown }).value
  return providerAbove(
    fiber,
    (above) =>
      contexts.has(contextOf(above)) && !Object.is(valueOf(above), valueOf(above.alternate ?? above)),
  )
}

/** Returns whether the component had set its state, be it to the same value. */
function readClassState(fiber: Fiber, old: Fiber, { causes, inputs }: Explanation): boolean {
  let updated = (fiber.flags & CAUGHT_ERROR) > 0
  let forced = false
  const queue = old.updateQueue as { firstBaseUpdate: ClassUpdate | null } | null
  for (let update = queue?.firstBaseUpdate; update; update = update.next) {
    // No lane means that an earlier render has applied it, and it is only kept for the order.
    if (!update.lane || update.lane & fiber.lanes) continue
    if (update.tag === FORCE_UPDATE) forced = true
    else updated = true
  }
  // React 18 tells a class of a new context value by forcing an update.
  if (forced && !causes.length) causes.push({ kind: 'self' })
  const [before, after] = [old.memoizedState, fiber.memoizedState]
  if (before !== after) {
    inputs.push({ kind: updated ? 'state' : 'derived', name: 'state 1', before, after })
    if (updated) causes.push({ kind: 'state', hook: 0 })
  }
  return updated
}

function readStateHooks(
  fiber: Fiber,
  old: Fiber,
  { causes, inputs }: Explanation,
  ledger: Ledger,
  since: number,
): boolean {
  let updated = false
  let index = 0
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    if (!isStateHook(now)) continue
    const hook = index++
    const [before, after] = [was.memoizedState, now.memoizedState]
    // State that is set during the render has no update waiting on the old hook.
    const set = was.baseQueue !== null
    const changed = !Object.is(before, after)
    updated ||= set && (changed || !now.baseQueue)
    if (!changed) continue
    const atom = readAtomHook(now)
    const blames = atom && set ? ledger.infer(atom, since).blames : []
    if (atom && blames.length) {
      causes.push(...blames.map((blame) => ({ ...blame, stateHook: hook })))
      inputs.push({
        kind: 'store',
        name: 'atom',
        before: readAtomHook(was)?.value,
        after: atom.value,
        blames,
      })
      continue
    }
    inputs.push({ kind: set ? 'state' : 'derived', name: `state ${hook + 1}`, before, after })
    if (set) causes.push({ kind: 'state', hook })
  }
  return updated
}

interface Circumstances {
  ledger: Ledger
  since: number
  /** The component had an update in the lane that stores use. */
  woken: boolean
  /** Its own state may account for that update. */
  updated: boolean
}

/** Returns the changes that notified the component and left its values as they were. */
function readStoreHooks(
  fiber: Fiber,
  old: Fiber,
  found: Explanation,
  circumstances: Circumstances,
): readonly Blame[] {
  const { ledger, since, woken, updated } = circumstances
  let blamed: readonly Blame[] = []
  let idle: readonly Blame[] = []
  const unexplained: [StoreHook, Hook][] = []
  let notified = false
  let external = false
  let closed = false
  const handles: string[] = []
  const add = ({ subscription, value }: StoreHook, was: Hook, { blames, whole, claimed }: Blamed) => {
    const named = blames.length > 0
    const [before, after] =
      named && subscription?.isView ? viewedValues(subscription, blames) : [was.memoizedState, value]
    external ||= !named
    closed ||= !named && !!subscription && !ledger.hasOwnStores()
    if (!named && !closed && subscription?.label) handles.push(subscription.label)
    blamed = mergeBlames(blamed, blames)
    found.inputs.push({
      kind: named ? 'store' : 'external',
      name: 'snapshot',
      before,
      after,
      blames,
      whole,
      unlisted: !named && !claimed && !subscription,
    })
  }

  let earlier: Hook | undefined
  for (let now = firstHook(fiber), was = firstHook(old); now && was; now = now.next, was = was.next) {
    if (isStoreHook(was)) {
      const hook = readStoreHook(fiber, was, earlier, now.memoizedState)
      const changed = !Object.is(was.memoizedState, hook.value)
      // A write from an effect's clean-up, in this very commit, belongs to the next render.
      const blames = hook.subscription && ledger.take(hook.subscription, (fiber.lanes & SYNC_LANES) > 0)
      notified ||= blames !== undefined
      if (blames && changed) add(hook, was, blames.length ? { blames } : ledger.infer(hook, since))
      else if (blames) idle = mergeBlames(idle, blames)
      else if (changed) unexplained.push([hook, was])
    }
    // This render's selector: running the last one would overwrite what `useShallow` remembers.
    earlier = now
  }

  // A context marks lanes too, even in a render that was abandoned.
  const onlySuspect = unexplained.length === 1 && !updated && !notified && !old.dependencies
  for (const [hook, was] of unexplained) {
    if (woken && (onlySuspect || storeMoved(fiber, was))) add(hook, was, ledger.infer(hook, since))
    else
      found.inputs.push({ kind: 'derived', name: 'snapshot', before: was.memoizedState, after: hook.value })
  }
  found.causes.unshift(...blamed)
  if (external) found.causes.push({ kind: 'external', handles: [...new Set(handles)], closed })
  return idle
}
