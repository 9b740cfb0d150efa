import { rowsOf, type Tables } from '../../protocol/tables.ts'
import { gatherFindings, type LoggedFinding } from './findings.ts'
import { groupInteractions, reportInteraction, type LoggedInteraction } from './interactions.ts'
import { readRendersInSteps, type RenderLog } from './renders.ts'
import { finish, type Steps } from './steps.ts'
import type { Report } from './types.ts'

/** A report that still has its links to the log, for the panel. */
export interface Analysis {
  readonly log: RenderLog
  readonly interactions: LoggedInteraction[]
  readonly findings: LoggedFinding[]
  readonly omitted: number
}

/** An older agent does not count what its log has dropped, but its ranking has counted every render. */
function countOmitted({ tables, renders }: RenderLog): number {
  const ranked = rowsOf(tables, 'components').reduce((sum, row) => sum + row.renders, 0)
  return rowsOf(tables, 'renderStatus')[0]?.unlisted ?? Math.max(0, ranked - renders.length)
}

export function* analyseInSteps(tables: Tables): Steps<Analysis> {
  const log = yield* readRendersInSteps(tables)
  return {
    log,
    interactions: yield* groupInteractions(log),
    findings: yield* gatherFindings(log),
    omitted: countOmitted(log),
  }
}

export const analyse = (tables: Tables): Analysis => finish(analyseInSteps(tables))

/** The report of a recording's tables. It reads nothing else, so the panel, a test and the command line agree. */
export function buildReport(tables: Tables): Report {
  const { log, interactions, findings, omitted } = analyse(tables)
  return {
    interactions: interactions.map((interaction) => reportInteraction(interaction, log)),
    findings: findings.map(({ finding }) => finding),
    omitted,
  }
}
