import {
  CLASS,
  contextOf,
  FORWARD_REF,
  PROVIDER,
  RENDERED,
  SYNC_LANES,
  type ContextRead,
  type Fiber,
} from '../react/fiber.ts'
import { deferredValueMoved } from '../react/hooks.ts'
import { componentAbove, nameOf } from '../react/names.ts'
import { Explanation, type CommitFacts } from './explanation.ts'
import { readClassState, readStateHooks } from './state-causes.ts'
import { readStoreHooks } from './store-causes.ts'

export type { FoundCause, Input } from './explanation.ts'

/** Why a component that was already mounted has rendered. */
export function explain(fiber: Fiber, old: Fiber, commitFacts: CommitFacts): Explanation {
  const found = new Explanation()
  const { causes } = found
  const dropped = !(fiber.flags & RENDERED)
  readContexts(fiber, old, found)
  const updated = (fiber.tag === CLASS ? readClassState : readStateHooks)(fiber, old, found, commitFacts)
  // React clears the lanes of a component whose result it drops.
  const woken = dropped || (old.lanes & SYNC_LANES) > 0
  const idle = readStoreHooks(fiber, old, found, commitFacts, woken, updated)

  if (!causes.length && dropped) {
    // React 19 also runs a consumer when an outer provider changes, though a nearer one hides it.
    const hidden = !updated && changedOuterProvider(fiber, old)
    if (idle.length) causes.push(...idle)
    else if (hidden) causes.push({ kind: 'context', name: contextName((found.provider = hidden)) })
  } else if (!causes.length && old.lanes & ~fiber.lanes && commitFacts.looks) {
    if (deferredValueMoved(fiber, old)) causes.push({ kind: 'self' })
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
  const previous = old.memoizedProps as Record<string, unknown>
  const props = fiber.memoizedProps as Record<string, unknown>
  if (previous === props) return
  const first = inputs.length
  for (const name in props) {
    const before = previous[name]
    const after = props[name]
    if (!Object.is(before, after) || (after === undefined && !(name in previous)))
      inputs.push({ kind: 'props', name, before, after })
  }
  for (const name in previous) {
    if (!(name in props)) inputs.push({ kind: 'props', name, before: previous[name], after: undefined })
  }
  // React 18 passes the ref beside the props.
  if (
    fiber.tag === FORWARD_REF &&
    fiber.ref !== old.ref &&
    !inputs.slice(first).some(({ name }) => name === 'ref')
  )
    inputs.push({ kind: 'props', name: 'ref', before: old.ref, after: fiber.ref })
  if (inputs.length > first)
    causes.push({ kind: 'props', names: (first ? inputs.slice(first) : inputs).map(({ name }) => name) })
}

function readOf(fiber: Fiber, context: ContextRead['context']): ContextRead | undefined {
  for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
    if (read.context === context) return read
  }
}

export function providerAbove(fiber: Fiber, wanted: (provider: Fiber) => boolean): Fiber | undefined {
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
  for (let read = fiber.dependencies?.firstContext; read; read = read.next) {
    const { context, memoizedValue: after } = read
    const previous = readOf(old, context)
    if (!previous || Object.is(previous.memoizedValue, after) || readOf(fiber, context) !== read) continue
    const provider = providerAbove(fiber, (above) => contextOf(above) === context)
    // Only the status of a form comes without a provider.
    const name = provider ? contextName(provider) : (context.displayName ?? 'form status')
    found.provider ??= provider
    found.needed ||= !provider
    found.causes.push({ kind: 'context', name })
    found.inputs.push({ kind: 'context', name, before: previous.memoizedValue, after, provider })
  }
}

function changedOuterProvider(fiber: Fiber, old: Fiber): Fiber | undefined {
  if (!old.dependencies) return
  const valueOf = (provider: Fiber) => (provider.memoizedProps as { value: unknown }).value
  return providerAbove(
    fiber,
    (above) =>
      !!readOf(old, contextOf(above)) && !Object.is(valueOf(above), valueOf(above.alternate ?? above)),
  )
}
