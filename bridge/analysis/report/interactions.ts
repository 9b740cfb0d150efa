import type { Cause } from '../../protocol/render-facts.ts'
import type { CauseRow } from '../../protocol/renders.ts'
import { findRow, rowsOf } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import type { LoggedFinding } from './findings.ts'
import { adviceOn } from './render-advice.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'
import type { Interaction, ReportedCause, ReportedRender } from './types.ts'

/** The renders that one thing set off. */
export interface LoggedInteraction extends Pick<Interaction, 'event' | 'target' | 'ms' | 'settledMs'> {
  /** That of its trigger, or of its commit if updates were not being traced. */
  readonly id: number
  /** Milliseconds since 1970. */
  readonly time: number
  /** If not, its event was not seen, and `event` is only the nearest word. */
  readonly traced: boolean
  readonly parts: Interaction['time']
  /** The id of the one that was waiting for it. */
  readonly replyTo: number | undefined
  /** It has none if a full log has folded or dropped them all. */
  readonly renders: LoggedRender[]
  /** How many of its renders went that way. */
  readonly unlisted: number
}

export function interactionOf(trigger: Row<'triggers'>): LoggedInteraction {
  const {
    id,
    event,
    target,
    time,
    ms = null,
    settledMs = null,
    parts = null,
    replyTo,
    unlisted = 0,
  } = trigger
  return { id, event, target, ms, settledMs, parts, replyTo, time, unlisted, traced: true, renders: [] }
}

/** Groups renders by their trigger. With none, as in a recording of an older release, each commit stands alone. */
export function* groupInteractions({ tables, renders }: RenderLog): Steps<LoggedInteraction[]> {
  const triggers = rowsOf(tables, 'triggers')
  const groups = new Map<number, LoggedInteraction>()
  yield* eachInSteps(renders, (render) => {
    const { row, commit } = render
    const id = interactionIdOf(render)
    let group = groups.get(id)
    if (!group) {
      const trigger = findRow(triggers, row.trigger)
      const event = render === renders[0] && row.causes[0]?.kind === 'mount' ? 'load' : 'async'
      const guessed = { id, event, target: null, time: commit.time }
      groups.set(id, (group = { ...interactionOf(trigger ?? guessed), traced: !!trigger }))
    }
    group.renders.push(render)
  })
  const emptied = triggers.filter(({ id, unlisted }) => unlisted && !groups.has(id)).map(interactionOf)
  const all = [...groups.values(), ...emptied]
  return emptied.length ? all.sort((a, b) => a.id - b.id) : all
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

interface Analysed {
  readonly log: RenderLog
  readonly interactions: readonly LoggedInteraction[]
  readonly findings: readonly LoggedFinding[]
  readonly findingOf: ReadonlyMap<LoggedRender, LoggedFinding>
}

const CAME_DOWN = new Set(['context', 'props', 'parent'])

function reportRender(logged: LoggedRender, { log, findingOf }: Analysed): ReportedRender {
  const { row, component } = logged
  const ownFirst = [...row.causes].sort((a, b) => +CAME_DOWN.has(a.kind) - +CAME_DOWN.has(b.kind))
  const causes = ownFirst.map((cause) => {
    const reported: ReportedCause = toCause(cause)
    const at = log.placeOf(cause.at)?.place
    const effectOf = cause.effectOf !== undefined && log.components.byId(cause.effectOf, 'a component').name
    if (at) reported.at = at
    if (cause.via) reported.via = cause.via
    if (effectOf) reported.effectOf = effectOf
    return reported
  })
  const { name, source, library } = component
  const { key, avoidable, changed = null, duration: ms = null } = row
  const render: ReportedRender = { component: name, key, causes, avoidable, changed, source, library, ms }
  const advice = adviceOn(logged, findingOf.get(logged))
  if (advice) render.advice = advice
  if (logged.weight > 1) render.repeats = logged.weight
  return render
}

export const interactionIdOf = ({ row, commit }: LoggedRender): number => row.trigger ?? commit.id

export function reportInteractions(analysis: Analysed): Interaction[] {
  const { interactions, findings } = analysis
  const indexes = new Map(interactions.map(({ id }, index) => [id, index]))
  const found = interactions.map(() => new Set<number>())
  findings.forEach(({ renders }, index) => {
    for (const render of renders) found[indexes.get(interactionIdOf(render))!]!.add(index)
  })
  return interactions.map(({ event, target, ms, settledMs, parts, replyTo, renders, unlisted }, index) => ({
    event,
    target,
    ms,
    settledMs,
    time: parts,
    replyTo: indexes.get(replyTo ?? -1) ?? null,
    findings: [...found[index]!],
    renders: renders.map((render) => reportRender(render, analysis)),
    ...(unlisted > 0 && { unlisted }),
  }))
}
