import type { CauseRow } from '../../../bridge/protocol/renders.ts'
import type { LoggedRender, RenderLog } from '../../../bridge/report/renders.ts'
import { actionOf, isUpdate, stateName } from './wording.ts'

const MOST_LINKS = 5
const MOST_NAMES = 3

/** The updates that one commit rendered, and that the same code asked for. */
export interface ChainLink {
  /** The component whose effect asked for them. */
  effectOf: string | undefined
  /** States and actions, each with a render that it led to. */
  updates: { name: string; render: LoggedRender }[]
  /** Whether there were more. */
  more: boolean
}

function nameOfUpdate(cause: CauseRow, { row }: LoggedRender): string {
  if (cause.kind === 'store') return actionOf(cause)
  if (cause.kind === 'state') return cause.names[0] ?? `${stateName(cause.hook)} of ${row.name}`
  return cause.kind === 'external' ? (cause.names[0] ?? `a store of ${row.name}`) : `an update of ${row.name}`
}

export const effectOwner = ({ effectOf }: CauseRow, log: RenderLog): string | undefined =>
  effectOf === undefined ? undefined : log.components.byId(effectOf, 'a component').name

/** How one thing led to the next in an interaction: the state that its event set, then each effect and its state. */
export function chainOf(
  renders: readonly LoggedRender[],
  log: RenderLog,
): { links: ChainLink[]; more: boolean } {
  const links = new Map<string, ChainLink>()
  for (const render of renders) {
    for (const cause of render.row.causes) {
      if (!isUpdate(cause)) continue
      const key = `${render.commit.id} ${cause.effectOf}`
      if (!links.has(key)) {
        if (links.size === MOST_LINKS) return { links: [...links.values()], more: true }
        links.set(key, { effectOf: effectOwner(cause, log), updates: [], more: false })
      }
      const link = links.get(key)!
      if (link.more) continue
      const name = nameOfUpdate(cause, render)
      if (link.updates.some((update) => update.name === name)) continue
      if (link.updates.length < MOST_NAMES) link.updates.push({ name, render })
      else link.more = true
    }
  }
  return { links: [...links.values()], more: false }
}
