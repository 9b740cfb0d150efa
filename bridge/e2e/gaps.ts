import { LOST_NOTES } from '../analysis/report/gaps.ts'
import { rowsOf } from '../protocol/tables.ts'
import type { Load } from './load.ts'

const hasReact = ({ react, tables, frame }: Load): boolean =>
  rowsOf(tables, 'commits').length > 0 || (!!frame && react === 'found')

/** A report of a page whose renders cannot be seen would be empty, and would pass for a clean one. */
export function requireReact(loads: readonly Load[]): void {
  if (loads.some(hasReact)) return
  const address = loads.findLast(({ top }) => top)?.address ?? 'the page'
  if (loads.some(({ react }) => react === 'unreadable')) {
    throw new Error(`storelens: the React of ${address} cannot be read. It has to be React DOM 18 or 19.`)
  }
  if (loads.some(({ outdated }) => outdated)) {
    throw new Error(`storelens: ${address} runs another release of Storelens. Call watchPage before goto.`)
  }
  const cure = address === 'about:blank' ? 'Go to the app first.' : 'Wait until the app has rendered.'
  throw new Error(`storelens: no React was found on ${address}, so there is nothing to report. ${cure}`)
}

function gapsOf(load: Load): (string | false)[] {
  const { address, late, unsent, frame, react, tables } = load
  return [
    late &&
      `watchPage was called after ${address} had begun to load, so it missed the start: the first renders, and stores that were made by then. Call it before goto.`,
    unsent && !frame && `${address} ${LOST_NOTES.unsent}`,
    react === 'unreadable' && `The React of ${address} ${LOST_NOTES.unreadable}`,
    !!rowsOf(tables, 'renderStatus')[0]?.paused && `${LOST_NOTES.paused} ${address}.`,
  ]
}

/** What a report of these loads is known to lack, one sentence or two for each. */
export const noteGaps = (loads: readonly Load[]): string[] => [
  ...new Set(loads.flatMap(gapsOf).filter((note) => note !== false)),
]
