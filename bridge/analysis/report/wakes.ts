// A wake is a component that rendered for a hook or a context of its own, with all that it dragged along.
import type { Body, HookCall, Place, SourceCall } from '../../protocol/source.ts'
import type { KnownComponent } from './components.ts'
import type { KnownContext } from './contexts.ts'
import { reallyChanged } from './outcomes.ts'
import { hookCallOf, isUpdate, type LoggedRender, type NamedCause, type RenderLog } from './renders.ts'
import { callAt, spellPlace } from './source.ts'
import { eachInSteps, type Steps } from './steps.ts'

/** A hook call of the app's, as far as it is known. */
export interface HookUse {
  readonly hook: HookCall | undefined
  /** Where the app calls React's or a library's hook, which may be inside a custom hook. */
  readonly at: Place | null
  /** The function around that place, and the call there. */
  readonly body: Body | undefined
  readonly call: SourceCall | undefined
  /** The component's own call. */
  readonly ownCall: SourceCall | undefined
}

/** All wakes of one component by one hook call. */
export interface WakeGroup extends HookUse {
  readonly key: string
  readonly component: KnownComponent
  /** That of the first wake. */
  readonly cause: NamedCause
  readonly context: KnownContext | undefined
  /** The package of the hook, or the library of the store. */
  readonly from: string | null
  readonly wakes: LoggedRender[]
}

export function hookUseAt(place: ReturnType<typeof hookCallOf>, component: KnownComponent): HookUse {
  const { hook, place: at = null, body = component.body } = place ?? {}
  return { hook, at, body, call: callAt(body, at), ownCall: callAt(component.body, hook?.via.at) }
}

/** The cause that a wake is filed under: its own update before a context, and a real change before a copy. */
export function mainCauseOf({ row }: LoggedRender): NamedCause | undefined {
  const own = row.causes.filter((cause) => isUpdate(cause) || cause.kind === 'context')
  if (own.length < 2) return own[0]
  return [...own.filter(isUpdate), ...own].find(reallyChanged) ?? own[0]
}

function keyOfGroup(
  { component }: LoggedRender,
  { kind, via, context, hookIndexes, store, hook }: NamedCause,
): string {
  // One call of a library's hook may read several contexts and stores.
  return `${component.id} ${via ? spellPlace(via.at) : `${kind} ${context ?? hookIndexes?.[0] ?? store ?? hook}`}`
}

/** A group of this one wake. */
export function groupOf(render: LoggedRender, cause: NamedCause, log: RenderLog): WakeGroup {
  const { component, row } = render
  const use = hookUseAt(hookCallOf(cause, component, log), component)
  const context = log.contexts.get(cause.context)
  const from = use.hook?.from ?? row.findings.find(({ library }) => library)?.library ?? null
  return { ...use, key: keyOfGroup(render, cause), component, cause, context, from, wakes: [render] }
}

/** The groups whose components lie higher come first. */
export function* groupWakes(log: RenderLog): Steps<WakeGroup[]> {
  const groups = new Map<string, WakeGroup>()
  yield* eachInSteps(log.renders, (render) => {
    const cause = mainCauseOf(render)
    if (!cause) return
    const key = keyOfGroup(render, cause)
    if (!groups.get(key)?.wakes.push(render)) groups.set(key, groupOf(render, cause, log))
  })
  const depths = new Map([...groups.values()].map((group) => [group, depthOf(group.wakes[0]!)]))
  return [...groups.values()].sort((a, b) => depths.get(a)! - depths.get(b)!)
}

function depthOf(render: LoggedRender): number {
  let depth = 0
  for (let above = render.parent ?? render.above; above; above = above.parent ?? above.above) depth++
  return depth
}

/** Whether it is the app's own `useState` or `useReducer`, as against a subscription. */
export const isOwnState = ({ cause, from, component }: WakeGroup): boolean =>
  cause.kind === 'state' && !from && !component.library

/** The variables of the component that take what woke it. */
export const resultsOf = ({ ownCall, cause }: WakeGroup): readonly string[] =>
  ownCall?.results ?? (cause.kind === 'state' ? cause.names : [])
