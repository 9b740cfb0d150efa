import { rowsOf, type Tables } from '../../protocol/tables.ts'

/** What the agent has said that it could not see or judge, a sentence for each. */
export function noteUnseen(tables: Tables): string[] {
  const { guessing, unjudged, otherRenderers = [] } = rowsOf(tables, 'renderStatus')[0] ?? {}
  return [
    guessing && "React's commits could not be read, so only the renders that a store asked for are listed.",
    !!unjudged && `Renders from before anybody was watching have no verdict: ${unjudged} of them.`,
    otherRenderers.length > 0 && `The renders of ${otherRenderers.join(' and ')} are not listed.`,
  ].filter((note) => typeof note === 'string')
}

const UNTIMED = new Map([
  ['clock', "the page's clock was faked"],
  ['hidden', 'the tab was hidden, so nothing was painted'],
  ['unsupported', 'the browser has neither Event Timing nor Long Animation Frames'],
])

/** Why some interactions have no time. Unlike the notes above, none of these hides a render or a finding. */
export function noteUntimed(tables: Tables): string[] {
  const reasons = new Set(rowsOf(tables, 'triggers').map(({ untimed }) => untimed))
  return [...UNTIMED].flatMap(([reason, words]) =>
    reasons.has(reason) ? `Some interactions have no time, because ${words}.` : [],
  )
}
