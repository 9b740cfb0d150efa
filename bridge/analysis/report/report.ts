import { rowsOf, type Tables } from '../../protocol/tables.ts'
import { gatherFindings, type LoggedFinding } from './findings.ts'
import { countOmitted } from './gaps.ts'
import { groupInteractions, reportInteractions, type LoggedInteraction } from './interactions.ts'
import { reportProfile } from './profile.ts'
import { countOf, readRendersInSteps, type LoggedRender, type RenderLog } from './renders.ts'
import { eachInSteps, finish, type Steps } from './steps.ts'
import type { Report } from './types.ts'

export const REPORT_VERSION = 2

/** A report that still has its links to the log, for the panel. */
export interface Analysis extends Pick<Report, 'omitted' | 'totals'> {
  readonly log: RenderLog
  readonly interactions: LoggedInteraction[]
  readonly findings: LoggedFinding[]
  readonly findingOf: ReadonlyMap<LoggedRender, LoggedFinding>
}

/** The ranking has counted the renders that the log had no room for, but knows nothing of a profile. */
function addUp({ tables, renders }: RenderLog, omitted: number): Report['totals'] {
  let [changed, ms] = [0, null as number | null]
  for (const { row, weight } of renders) {
    if (row.changed ?? !row.findings.length) changed += weight
    if (row.duration !== undefined) ms = (ms ?? 0) + row.duration * weight
  }
  const ranking = omitted ? rowsOf(tables, 'components') : []
  const ranked = (field: 'changed' | 'duration'): number =>
    ranking.reduce((sum, row) => sum + (row[field] ?? 0), 0)
  return {
    renders: countOf(renders) + omitted,
    changed: Math.max(changed, ranked('changed')),
    ms: ms === null ? null : Math.max(ms, ranked('duration')),
  }
}

export function* analyseInSteps(tables: Tables): Steps<Analysis> {
  const log = yield* readRendersInSteps(tables)
  const interactions = yield* groupInteractions(log)
  const findings = yield* gatherFindings(log)
  const findingOf = new Map<LoggedRender, LoggedFinding>()
  for (const found of findings) {
    yield* eachInSteps(found.renders, (render) => {
      if (found.finding.renders || !findingOf.has(render)) findingOf.set(render, found)
    })
  }
  const omitted = countOmitted(tables)
  return { log, interactions, findings, findingOf, omitted, totals: addUp(log, omitted) }
}

export const analyse = (tables: Tables): Analysis => finish(analyseInSteps(tables))

export function reportOf(analysis: Analysis): Report {
  const { log, findings, omitted, totals } = analysis
  const slowFrames = rowsOf(log.tables, 'slowFrames').map(({ ms, browser, script = null }) => ({
    ms,
    browser,
    script,
  }))
  return {
    version: REPORT_VERSION,
    interactions: reportInteractions(analysis),
    findings: findings.map(({ finding }) => finding),
    omitted,
    totals,
    ...(slowFrames.length > 0 && { slowFrames }),
    ...reportProfile(log.tables),
  }
}

/** The report of a recording's tables. It reads nothing else, so the panel, a test and the command line agree. */
export const buildReport = (tables: Tables): Report => reportOf(analyse(tables))
