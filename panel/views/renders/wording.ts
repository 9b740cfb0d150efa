import type { CauseRow, RenderRow } from '../../../bridge/protocol/renders.ts'
import { formatNumber } from '../../widgets/format.ts'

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
      return `own ${stateName(cause.hook)}`
    case 'context':
      return `context ${names}`
    case 'parent':
      return `parent ${names}`
    case 'external':
      return cause.names.length ? `the state of ${names}` : 'an external store'
    case 'self':
      return 'an update of its own'
    default:
      return cause.kind
  }
}

/** What a cause's few words leave open. */
export function noteOn(cause: CauseRow): string | undefined {
  if (cause.inexact) return 'Its selector may be memoised, so which paths it read cannot be known.'
  if (cause.kind === 'self')
    return 'That is forceUpdate, a deferred value, or a state update that changed nothing.'
  if (cause.kind === 'external' && !cause.names.length)
    return 'That is another library’s store, which inspect() can name.'
}
