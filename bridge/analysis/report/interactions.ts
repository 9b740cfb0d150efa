import { adviceFor } from '../../protocol/render-advice.ts'
import type { Cause } from '../../protocol/render-facts.ts'
import type { CauseRow } from '../../protocol/renders.ts'
import { findRow, rowsOf } from '../../protocol/tables.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import type { Interaction, ReportedCause, ReportedRender } from './types.ts'

/** The renders that one thing set off. */
export interface LoggedInteraction extends Omit<Interaction, 'renders'> {
  /** That of its trigger, or of its commit if updates were not being traced. */
  readonly id: number
  /** Milliseconds since 1970. */
  readonly time: number
  /** If not, its event was not seen, and `event` is only the nearest word. */
  readonly traced: boolean
  readonly renders: LoggedRender[]
}

/** Groups renders by their trigger. With none, as in a recording of an older release, each commit stands alone. */
export function* groupInteractions({ tables, renders }: RenderLog): Steps<LoggedInteraction[]> {
  const triggers = rowsOf(tables, 'triggers')
  const groups = new Map<number, LoggedInteraction>()
  yield* eachInSteps(renders, (render) => {
    const { row, commit } = render
    const id = row.trigger ?? commit.id
    let group = groups.get(id)
    if (!group) {
      const trigger = findRow(triggers, row.trigger)
      const mountsPage = render === renders[0] && row.causes[0]?.kind === 'mount'
      const {
        event = mountsPage ? 'load' : 'async',
        target = null,
        ms = null,
        time = commit.time,
      } = trigger ?? {}
      groups.set(id, (group = { id, event, target, ms, time, traced: !!trigger, renders: [] }))
    }
    group.renders.push(render)
  })
  return [...groups.values()]
}

function toCause({ kind, names, store = '', action = '', hook = 0 }: CauseRow): Cause & { state?: string } {
  const [name = ''] = names
  switch (kind) {
    case 'store':
      return { kind, store, action, paths: names }
    case 'props':
      return { kind, names }
    case 'state':
      return name ? { kind, hook, state: names.join(', ') } : { kind, hook }
    case 'context':
      return { kind, name }
    case 'parent':
      return { kind, component: name }
    default:
      return { kind } as Cause
  }
}

const CAME_DOWN = new Set(['context', 'props', 'parent'])

function reportRender({ row, component }: LoggedRender, log: RenderLog): ReportedRender {
  const ownFirst = [...row.causes].sort((a, b) => +CAME_DOWN.has(a.kind) - +CAME_DOWN.has(b.kind))
  const causes = ownFirst.map((cause) => {
    const reported: ReportedCause = toCause(cause)
    const at = log.placeOf(cause.at)?.place
    const effectOf = cause.effectOf !== undefined && log.components.byId(cause.effectOf, 'a component').name
    if (at) reported.at = at
    if (effectOf) reported.effectOf = effectOf
    return reported
  })
  const { name, source, library } = component
  const { key, avoidable, findings, duration = null } = row
  const render: ReportedRender = { component: name, key, causes, avoidable, source, library, ms: duration }
  if (findings.length) render.advice = adviceFor(findings, name, library)
  return render
}

export const reportInteraction = (
  { event, target, ms, renders }: LoggedInteraction,
  log: RenderLog,
): Interaction => ({
  event,
  target,
  ms,
  renders: renders.map((render) => reportRender(render, log)),
})
