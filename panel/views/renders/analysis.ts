import { rowsOf, type Tables } from '../../../bridge/protocol/tables.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { mayHideFinding, noteAllGaps } from '../../../bridge/analysis/report/gaps.ts'
import type { LoggedInteraction } from '../../../bridge/analysis/report/interactions.ts'
import { analyseInSteps, type Analysis } from '../../../bridge/analysis/report/report.ts'
import type { Steps } from '../../../bridge/analysis/report/steps.ts'
import { useRequest, useSource } from '../../model/hooks.ts'
import { SlicedWork, useResultOf } from '../../model/sliced.ts'
import { costOf, type Cost } from './cost.ts'
import { gesturesOf, type Gesture } from './gestures.ts'
import { indexByEntry, inTreeOrder } from './lines.ts'

export interface CostedInteraction extends Gesture {
  readonly cost: Cost
}

/** The analysis behind the report, with what the view looks up in it. */
export interface ViewAnalysis extends Analysis {
  /** By the time of their event. */
  readonly interactions: CostedInteraction[]
  /** As the report has them: each move of a drag, and each reply, by itself. */
  readonly single: readonly LoggedInteraction[]
  /** By the id of any of its members. */
  readonly interactionsById: ReadonlyMap<number, CostedInteraction>
  /** The log's rows. */
  readonly lines: readonly LoggedRender[]
  readonly linesByEntry: ReadonlyMap<number, readonly LoggedRender[]>
  readonly hasClosedStore: boolean
  /** What the log lacks that could hide a finding, a sentence for each. */
  readonly holes: readonly string[]
}

export function* analyseForView(tables: Tables): Steps<ViewAnalysis> {
  const analysis = yield* analyseInSteps(tables)
  const interactionsById = new Map<number, CostedInteraction>()
  const interactions: CostedInteraction[] = []
  for (const gesture of gesturesOf(analysis.interactions, rowsOf(tables, 'triggers'))) {
    const interaction = { ...gesture, cost: costOf(gesture.renders, analysis.findingOf) }
    interactions.push(interaction)
    for (const id of gesture.members) interactionsById.set(id, interaction)
    yield
  }
  const lines = yield* inTreeOrder(analysis.log.renders)
  const linesByEntry = yield* indexByEntry(lines)
  const hasClosedStore = lines.some(({ row }) => row.causes.some(({ closed }) => closed))
  const holes = noteAllGaps(tables).filter(mayHideFinding)
  const single = analysis.interactions
  return { ...analysis, interactions, single, interactionsById, lines, linesByEntry, hasClosedStore, holes }
}

/** One for each source, which all parts of the panel share. A source's `request` lasts as long as it does. */
const analyses = new WeakMap<object, SlicedWork<Tables, ViewAnalysis>>()
const NO_TABLES: Tables = {}

/** The analysis of the source on show. That of a long log lags behind its tables, and at first there is none. */
export function useAnalysis(): ViewAnalysis | undefined {
  const owner = useRequest()
  const tables = useSource((source) => source?.tables ?? NO_TABLES)
  if (!analyses.has(owner)) analyses.set(owner, new SlicedWork(analyseForView))
  return useResultOf(analyses.get(owner)!, tables)
}
