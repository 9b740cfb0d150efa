import { codeSpan } from '../../../bridge/protocol/code-spans.ts'
import { ruleOf } from '../../../bridge/analysis/rules/index.ts'
import type { NamedCause } from '../../../bridge/analysis/report/renders.ts'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import type { TimeParts } from '../../../bridge/protocol/triggers.ts'
import { isBranch } from '../../../bridge/protocol/value.ts'
import type { Finding, Place } from '../../../bridge/analysis/report/types.ts'
import { formatCount, formatDuration, formatNumber } from '../../widgets/format.ts'
import type { Gesture } from './gestures.ts'

const NAMED_CHANGES = 3

export const actionOf = ({ store, action }: CauseRow): string => `${store}.${action}`

export const titleOf = ({ name, key }: RenderRow): string => (key === null ? name : `${name} key=${key}`)

export const stateName = (hook = 0): string => `state ${hook + 1}`

export function namesOf({ names, more }: CauseRow, mark: (name: string) => string): string {
  const listed = names.map((name) => (name ? mark(name) : 'the whole state')).join(', ')
  return more ? `${listed} and ${formatNumber(more)} more` : listed
}

/** React's own hooks say no more than "state" or "context" does. */
export const telltaleCall = ({ via, kind }: NamedCause): NamedCause['via'] =>
  kind === 'store' || /^use(State|Reducer|Context)?$/.test(via?.hook ?? '') ? undefined : via

/** The keys of a hook's or a context's value that differ. */
export function changesText({ changes, kind }: CauseRow, mark: (name: string) => string): string {
  if (!changes || kind === 'props' || kind === 'store') return ''
  if (!changes.length) return ', new but equal'
  const keys = changes.filter(Boolean)
  const more = keys.length > NAMED_CHANGES ? ', …' : ''
  return keys.length && kind !== 'state'
    ? ` changed ${keys.slice(0, NAMED_CHANGES).map(mark).join(', ')}${more}`
    : ''
}

/** A cause in a few words. `mark` sets off what comes from the app. */
export function causeText(cause: NamedCause, mark = (name: string) => name): string {
  const call = telltaleCall(cause)
  if (!call) return kindText(cause, mark) + changesText(cause, mark)
  const hook = mark(`${call.hook}()`)
  const hasName = cause.names.length > 0 && !/^Context( in |$)/.test(cause.names[0]!)
  return (hasName ? `${kindText(cause, mark)} in ${hook}` : hook) + changesText(cause, mark)
}

function kindText(cause: CauseRow, mark: (name: string) => string): string {
  const names = namesOf(cause, mark)
  switch (cause.kind) {
    case 'mount':
      return 'mounted'
    case 'store':
      return `${mark(actionOf(cause))} changed ${cause.inexact ? 'one of ' : ''}${names}`
    case 'props':
      return `${cause.names.length > 1 ? 'props' : 'prop'} ${names}`
    case 'state':
      return cause.names.length ? `state ${names}` : `own ${stateName(cause.hook)}`
    case 'context':
      return `context ${names}`
    case 'parent':
      return `parent ${names}`
    case 'external':
      if (cause.closed) return 'a closed Storelens store'
      return cause.names.length ? `the state of ${names}` : 'an external store'
    case 'self':
      return cause.names[0] === 'resumed' ? 'resumed after suspending' : 'an update of its own'
    default:
      return cause.kind
  }
}

/** What a cause's few words leave open. */
export function noteOn(cause: NamedCause): string | undefined {
  if (cause.inexact) return 'Its selector may be memoised, so which paths it read cannot be known.'
  if (cause.via) return undefined
  if (cause.kind === 'self' && !cause.names.length)
    return 'That is forceUpdate, a deferred value, or a state update that changed nothing.'
  if (cause.kind === 'external' && !cause.names.length && !cause.closed)
    return 'It is read with useSyncExternalStore, and inspect() can name it.'
}

export const UNTRACED = 'There were too many updates at once, or this one could not be told from another.'

export const placeText = ({ file, line }: Place): string => `${file}:${line}`

/** As `click button "Save"`, or `mousemove div × 20`. */
export function eventText({ event, target, traced, times }: Gesture, mark = (text: string) => text): string {
  if (!traced && event !== 'load') return 'event not seen'
  return mark(target ? `${event} ${target}` : event) + (times > 1 ? ` × ${formatNumber(times)}` : '')
}

/** The time from the event to the next paint, if it was measured. */
export function paintText({ ms, settledMs, times }: Gesture): string | undefined {
  if (ms === null) return undefined
  const later = settledMs === null ? '' : `, done after ${formatDuration(settledMs)}`
  return `${times > 1 ? 'up to ' : ''}${formatDuration(ms)} to paint${later}`
}

export const replyText = (afterMs: number): string => `reply after ${formatDuration(afterMs)}`

/** A render's old and new values that belong to one of its causes. */
export function valuesBehind({ kind, names, hook }: CauseRow, { values }: RenderRow): RenderRow['values'] {
  const ofKind = values.filter((value) => value.kind === kind)
  if (kind !== 'state' && kind !== 'context') return ofKind
  const named = ofKind.filter(({ name }) => names.includes(name))
  const whole = ofKind.find(({ name }) => name === stateName(hook))
  if (named.length || !whole) return named
  // A class has one state, and its cause names the keys that changed.
  const parts = names.flatMap((name) => {
    const [before, after] = [whole.before, whole.after].map((value) =>
      isBranch(value) ? value.entries.find(([key]) => key === name)?.[1] : undefined,
    )
    return before === undefined || after === undefined ? [] : { kind, name, before, after }
  })
  return parts.length && parts.length === names.length ? parts : [whole]
}

/** A later release of the agent may know more faults. */
export const faultTitle = (fault: string): string => ruleOf(fault)?.title ?? codeSpan(fault)

/** What a finding's cure would spare. */
export const sparedText = ({ renders, ms }: Pick<Finding, 'renders' | 'ms'>): string =>
  [renders > 0 && formatCount(renders, 'render'), ms !== null && formatDuration(ms)]
    .filter(Boolean)
    .join(', ')

export const PARTS = ['handlers', 'render', 'effects', 'browser'] as const

/** As "handlers 2.0 ms, render 31 ms, effects 0.4 ms, browser 8.0 ms". */
export const partsText = (parts: TimeParts): string =>
  PARTS.map((part) => `${part} ${formatDuration(parts[part])}`).join(', ')
