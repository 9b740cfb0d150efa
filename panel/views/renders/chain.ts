import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import {
  isUpdate,
  type LoggedRender,
  type NamedCause,
  type RenderLog,
} from '../../../bridge/analysis/report/renders.ts'
import type { Gesture } from './gestures.ts'
import { actionOf, replyText, stateName, telltaleCall } from './wording.ts'

const MOST_LINKS = 5
/** An effect that loops has thousands. */
const READ_LINKS = 50
const MOST_NAMES = 3

/** The updates that one commit rendered, and that the same code asked for. */
export interface ChainLink {
  /** The component whose effect asked for them. */
  effectOf: string | undefined
  /** If they came with a reply: the milliseconds since the event. */
  replyAfter?: number
  /** States and actions, each with a render that it led to. */
  updates: { name: string; render: LoggedRender }[]
  /** Whether there were more. */
  more: boolean
  /** How often in a row it happened. */
  times: number
}

interface Chain {
  links: ChainLink[]
  more: boolean
}

function nameOfUpdate(cause: NamedCause, { row }: LoggedRender): string {
  if (cause.kind === 'store') return actionOf(cause)
  const call = telltaleCall(cause)
  if (call && !cause.names.length) return `${call.hook}()`
  if (cause.kind === 'state') return cause.names.join(', ') || `${stateName(cause.hook)} of ${row.name}`
  if (cause.names[0] === 'resumed' && cause.kind === 'self') return `${row.name} resumed`
  return cause.kind === 'external' ? (cause.names[0] ?? `a store of ${row.name}`) : `an update of ${row.name}`
}

export const effectOwner = ({ effectOf }: CauseRow, log: RenderLog): string | undefined =>
  effectOf === undefined ? undefined : log.components.byId(effectOf, 'a component').name

const inLibrary = ({ render }: ChainLink['updates'][number]): boolean => !!render.component.library

/** As "effect in List → count, page". */
export const linkText = ({ effectOf, replyAfter, updates, more }: ChainLink): string =>
  (replyAfter === undefined ? '' : `${replyText(replyAfter)} → `) +
  (effectOf ? `effect in ${effectOf} → ` : '') +
  [...updates.map(({ name }) => name), ...(more ? ['…'] : [])].join(', ')

function shorten(all: readonly ChainLink[], more: boolean): Chain {
  const links: ChainLink[] = []
  // Where the app has updates of its own, those that follow inside libraries are left as a gap.
  const hasOwn = all.some(({ updates }) => !updates.every(inLibrary))
  for (const [at, whole] of all.entries()) {
    const isGap = hasOwn && at > 0 && whole.replyAfter === undefined && whole.updates.every(inLibrary)
    const link = isGap ? { effectOf: undefined, updates: [], more: true, times: 1 } : whole
    const last = links.at(-1)
    if (last && linkText(last) === linkText(link)) last.times++
    else links.push(link)
  }
  return { links: links.slice(0, MOST_LINKS), more: more || links.length > MOST_LINKS }
}

/** How one thing led to the next in an interaction: the state that its event set, then each effect and its state. */
export function chainOf(
  renders: readonly LoggedRender[],
  log: RenderLog,
  replies?: Gesture['replies'],
): Chain {
  const links = new Map<string, ChainLink>()
  const unnamed = new Map<number | undefined, number>(replies)
  for (const render of renders) {
    for (const cause of render.row.causes) {
      if (!isUpdate(cause)) continue
      const key = `${render.commit.id} ${cause.effectOf}`
      if (!links.has(key)) {
        if (links.size === READ_LINKS) return shorten([...links.values()], true)
        const replyAfter = unnamed.get(render.row.trigger)
        unnamed.delete(render.row.trigger)
        links.set(key, { effectOf: effectOwner(cause, log), replyAfter, updates: [], more: false, times: 1 })
      }
      const link = links.get(key)!
      if (link.more && render.component.library) continue
      const name = nameOfUpdate(cause, render)
      if (link.updates.some((update) => update.name === name)) continue
      link.updates.push({ name, render })
      link.updates.sort((a, b) => +inLibrary(a) - +inLibrary(b))
      link.more ||= link.updates.length > MOST_NAMES
      link.updates.splice(MOST_NAMES)
    }
  }
  return shorten([...links.values()], false)
}
