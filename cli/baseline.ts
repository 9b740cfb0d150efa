// The earlier side of a comparison: a recording, or the output of `--json` of this release or an earlier one.
import type { Run } from '../bridge/analysis/report/compare.ts'
import { countRenders } from '../bridge/analysis/report/render-counts.ts'
import { openFile, type SavedReport } from './files.ts'
import { counted } from './print/text.ts'
import { readRecording, type Reading, type Step } from './reading.ts'

export interface Side extends Run {
  name: string
  /** Not known of a baseline whose interactions were taken out. */
  totals?: { renders: number; ms: number | null }
  steps: readonly Step[]
  notes: readonly string[]
}

function addUp({ interactions, omitted = 0 }: SavedReport): Side['totals'] {
  const times = interactions?.flatMap(({ renders }) => renders.map(({ ms }) => ms ?? null))
  const known = times?.filter((ms) => ms !== null) ?? []
  return times && { renders: times.length + omitted, ms: known.length ? known.reduce((a, b) => a + b) : null }
}

function sideOfReport(name: string, report: SavedReport): Side {
  const { version = 1, findings, interactions, steps = [], notes = [] } = report
  return {
    ...{ name, findings, steps, notes },
    older: version === 1,
    counts: interactions && countRenders(interactions),
    totals: report.totals ?? addUp(report),
  }
}

/** With no renders on one side, or with damaged commits, a finding would seem to have gone, or to be new. */
export function sideOf({ name, report, steps, notes, blind, damaged }: Reading): Side {
  const obstacle = damaged
    ? `it has ${counted(damaged, 'damaged part')}`
    : blind && `it has no renders, because ${blind}`
  if (obstacle) throw new Error(`storelens: ${name} cannot be compared: ${obstacle}.`)
  return sideOfReport(name, { ...report, steps, notes })
}

export async function readBaseline(path: string, maps: string | undefined): Promise<Side> {
  const opened = await openFile(path)
  return 'tables' in opened ? sideOf(await readRecording(path, opened, maps)) : sideOfReport(path, opened)
}
