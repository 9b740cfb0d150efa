import type { Tables } from '../../protocol/tables.ts'
import { gatherFindings, type LoggedFinding } from './findings.ts'
import { countOmitted } from './gaps.ts'
import { groupInteractions, reportInteraction, type LoggedInteraction } from './interactions.ts'
import { reportProfile } from './profile.ts'
import { readRendersInSteps, type RenderLog } from './renders.ts'
import { finish, type Steps } from './steps.ts'
import type { Report } from './types.ts'

export const REPORT_VERSION = 2

/** A report that still has its links to the log, for the panel. */
export interface Analysis {
  readonly log: RenderLog
  readonly interactions: LoggedInteraction[]
  readonly findings: LoggedFinding[]
  readonly omitted: number
}

export function* analyseInSteps(tables: Tables): Steps<Analysis> {
  const log = yield* readRendersInSteps(tables)
  return {
    log,
    interactions: yield* groupInteractions(log),
    findings: yield* gatherFindings(log),
    omitted: countOmitted(tables),
  }
}

export const analyse = (tables: Tables): Analysis => finish(analyseInSteps(tables))

/** The report of a recording's tables. It reads nothing else, so the panel, a test and the command line agree. */
export function buildReport(tables: Tables): Report {
  const { log, interactions, findings, omitted } = analyse(tables)
  return {
    version: REPORT_VERSION,
    interactions: interactions.map((interaction) => reportInteraction(interaction, log)),
    findings: findings.map(({ finding }) => finding),
    omitted,
    ...reportProfile(tables),
  }
}
