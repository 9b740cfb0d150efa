import { codeSpan } from '../../../bridge/protocol/code-spans.ts'
import { ruleOf } from '../../../bridge/analysis/rules/index.ts'
import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import { isBranch } from '../../../bridge/protocol/value.ts'
import type { Finding, Place } from '../../../bridge/analysis/report/types.ts'
import { formatCount, formatDuration, formatNumber } from '../../widgets/format.ts'
import type { Gesture } from './gestures.ts'

export const actionOf = ({ store, action }: CauseRow): string => `${store}.${action}`

export const titleOf = ({ name, key }: RenderRow): string => (key === null ? name : `${name} key=${key}`)

export const stateName = (hook = 0): string => `state ${hook + 1}`

export function namesOf({ names, more }: CauseRow, mark: (name: string) => string): string {
  const listed = names.map((name) => (name ? mark(name) : 'the whole state')).join(', ')
  return more ? `${listed} and ${formatNumber(more)} more` : listed
}

/** A cause in a few words. `mark` sets off what comes from the app. */
export function causeText(cause: CauseRow, mark = (name: string) => name): string {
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
export function noteOn(cause: CauseRow): string | undefined {
  if (cause.inexact) return 'Its selector may be memoised, so which paths it read cannot be known.'
  if (cause.kind === 'self' && !cause.names.length)
    return 'That is forceUpdate, a deferred value, or a state update that changed nothing.'
  if (cause.kind === 'external' && !cause.names.length && !cause.closed)
    return 'It is read with useSyncExternalStore, and inspect() can name it.'
}

export const UNTRACED = 'There were too many updates at once, or this one could not be told from another.'

/** Whether a cause is an update that somebody asked for, as against what came down the tree. */
export const isUpdate = ({ kind }: CauseRow): boolean => ['state', 'store', 'external', 'self'].includes(kind)

export const placeText = ({ file, line }: Place): string => `${file}:${line}`

/** As `click button "Save"`, or `mousemove div × 20`. */
export function eventText(
  { event, target, traced, members }: Gesture,
  mark = (text: string) => text,
): string {
  if (!traced && event !== 'load') return 'event not seen'
  const times = members.length > 1 ? ` × ${formatNumber(members.length)}` : ''
  return mark(target ? `${event} ${target}` : event) + times
}

/** The time from the event to the next paint, if it was measured. */
export const paintText = ({ ms, members }: Gesture): string | undefined =>
  ms === null ? undefined : `${members.length > 1 ? 'up to ' : ''}${formatDuration(ms)} to paint`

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
export const sparedText = ({ renders, ms, certain }: Finding): string =>
  [formatCount(renders, 'render'), ms !== null && formatDuration(ms), !certain && 'likely']
    .filter(Boolean)
    .join(', ')
