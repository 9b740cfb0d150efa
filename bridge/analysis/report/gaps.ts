import { rowsOf, type Tables } from '../../protocol/tables.ts'

/** The words of each note which says that renders or their verdicts were lost. Recordings keep notes as text. */
export const LOST_NOTES = {
  unsent: 'went away, or stopped answering, before it had sent its last renders.',
  paused: 'A panel has paused the recording of renders in',
  unreadable: 'cannot be read, so its renders are missing.',
  guessed: "React's commits could not be read, so only the renders that a store asked for are listed.",
  unjudged: 'Renders from before anybody was watching have no verdict:',
  dropped: 'The log had no room for',
}

export const mayHideFinding = (note: string): boolean =>
  Object.values(LOST_NOTES).some((words) => note.includes(words))

/** What the agent has said that it could not see or judge, a sentence for each. */
export function noteUnseen(tables: Tables): string[] {
  const { guessing, unjudged, otherRenderers = [] } = rowsOf(tables, 'renderStatus')[0] ?? {}
  return [
    guessing && LOST_NOTES.guessed,
    !!unjudged && `${LOST_NOTES.unjudged} ${unjudged} of them.`,
    otherRenderers.length > 0 && `The renders of ${otherRenderers.join(' and ')} are not listed.`,
  ].filter((note) => typeof note === 'string')
}

/** The renders that the log's rows stand for. */
export const countListed = (tables: Tables): number =>
  rowsOf(tables, 'commits').reduce((sum, { renders, repeats }) => sum + renders.length * (repeats || 1), 0)

/** An older agent does not count what its log has dropped, but its ranking has counted every render. */
export function countOmitted(tables: Tables): number {
  const { unlisted } = rowsOf(tables, 'renderStatus')[0] ?? {}
  if (unlisted !== undefined) return unlisted
  const ranked = rowsOf(tables, 'components').reduce((sum, row) => sum + row.renders, 0)
  return Math.max(0, ranked - countListed(tables))
}

function noteDropped(tables: Tables): string[] {
  const unlisted = countOmitted(tables)
  return unlisted
    ? [
        `${LOST_NOTES.dropped} ${unlisted} of the renders, so a finding may be missing. Record with a higher limit.`,
      ]
    : []
}

/** Folding hides no finding, so this is not among the `LOST_NOTES`. */
function noteFolded(tables: Tables): string[] {
  const folded = rowsOf(tables, 'commits').reduce((sum, { repeats }) => sum + (repeats || 1) - 1, 0)
  const gone = tables.triggers?.omitted
  return [
    folded > 0 &&
      `The log was full, so ${folded} of the commits were folded into alike ones. The totals and the findings count them.`,
    !!gone && `The oldest interactions are not listed: ${gone} of them.`,
  ].filter((note) => typeof note === 'string')
}

/** All that the tables themselves are known to lack. */
export const noteAllGaps = (tables: Tables): string[] =>
  [noteUnseen, noteDropped, noteFolded, noteUntimed, noteMisleadingMaps].flatMap((note) => note(tables))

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

/** A place that is mapped has a note only if its map does not lead to the real file. */
function noteMisleadingMaps(tables: Tables): string[] {
  return [...new Set(rowsOf(tables, 'places').flatMap(({ mapped, note }) => (mapped && note) || []))]
}
