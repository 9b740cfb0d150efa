// Which renders led to something: a change on the page, or an effect that was meant.
import type { CauseRow } from '../../protocol/renders.ts'
import { isMount, isUpdate, neighbourOf, type LoggedRender, type RenderLog } from './renders.ts'
import { callAt } from './source.ts'
import { eachInSteps, type Steps } from './steps.ts'

/** Whether it differs in content, as far as that was compared. */
export const reallyChanged = ({ changes }: CauseRow): boolean => changes?.length !== 0

/** A library's hook keeps its own books in effects, which is no reason for the app's component to render. */
function isMeant({ component, row }: LoggedRender, index: number): boolean {
  const call = component.hooks.get(index)
  if (!call) return true
  if (callAt(call.body ?? component.body, call.place)?.onlyFillsRef) return false
  const { from, via } = call.hook!
  const isFromWake = row.causes.some((cause) => cause.via?.at.line === via.at.line)
  return !from || !(isFromWake || row.bareEffects?.includes(index))
}

/** An effect of the app's with no list of dependencies may need each render. An older recording does not say whose it is. */
export const hasOwnBareEffect = (render: LoggedRender): boolean =>
  render.row.bareEffects?.some((index) => isMeant(render, index)) ?? render.row.changed === undefined

function didWork(render: LoggedRender): boolean {
  const { row, component } = render
  // An older recording knows only whether the inputs were equal.
  if (row.changed === undefined) return !row.findings.length
  if (row.drew || isMount(render)) return true
  if (component.library) return !!row.effects
  const hasNews = !row.findings.some(({ fault }) => !/^(wide-subscription|whole-store)$/.test(fault))
  return !!row.effects?.some((index) => isMeant(render, index)) || (hasNews && hasOwnBareEffect(render))
}

/** The renders that had to happen for this one to do what it did. */
function neededBy(render: LoggedRender): (LoggedRender | undefined)[] {
  const { row, parent, above } = render
  if (isMount(render)) return [above]
  const contexts = row.causes.filter((cause) => cause.kind === 'context')
  const providersOf = (causes: CauseRow[]) => causes.map(({ provider }) => neighbourOf(render, provider))
  const changed = contexts.filter(reallyChanged)
  if (!changed.length && !row.causes.some(isUpdate)) return [parent, above, ...providersOf(contexts)]
  const hasNewProps = row.causes.some((cause) => cause.kind === 'props' && reallyChanged(cause))
  return [hasNewProps ? parent : undefined, ...providersOf(changed)]
}

export interface Outcomes {
  /** Nothing came of it, nor of any render that it led to. */
  isVain(render: LoggedRender): boolean
  /** The renders after it in its commit that it may have led to. */
  following(render: LoggedRender): readonly LoggedRender[]
}

export function* judgeOutcomes({ renders }: RenderLog): Steps<Outcomes> {
  const mattered = new Set<LoggedRender | undefined>()
  const last = new Map<LoggedRender, number>()
  yield* eachInSteps([...renders].reverse(), (render) => {
    if (mattered.has(render) || didWork(render))
      for (const needed of [render, ...neededBy(render)]) mattered.add(needed)
    const end = last.get(render) ?? render.position
    const providers = render.row.causes.map(({ provider }) => neighbourOf(render, provider))
    for (const leader of [render.parent, render.above, ...providers])
      if (leader && end > (last.get(leader) ?? 0)) last.set(leader, end)
  })
  return {
    isVain: (render) => !mattered.has(render),
    following: (render) => render.neighbours.slice(render.position + 1, (last.get(render) ?? -1) + 1),
  }
}
