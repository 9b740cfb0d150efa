import type { Agent } from '../agent/types.ts'
import { RANKED_COMPONENTS, type FindingRow } from '../protocol/renders.ts'
import type { FoundCause } from './causes.ts'
import type { ComponentName } from './names.ts'
import type { SeenRender } from './observer.ts'
import { causeRow, findingRows, keepCause, keepFindings, type KeptCause } from './rows.ts'

type Tally<Sample> = Map<string, { count: number; sample: Sample }>

export interface Ranked {
  readonly name: ComponentName
  renders: number
  mounts: number
  avoidable: number
  likely: number
  duration?: number
  readonly causes: Tally<KeptCause>
  readonly findings: Tally<FindingRow[]>
}

/** Kinds of cause, or of waste, that are counted for one component. */
const TALLIED = 30
const SHOWN_WASTES = 3

function count<Sample>(tally: Tally<Sample>, key: string, sample: () => Sample): void {
  const entry = tally.get(key)
  if (entry) entry.count++
  else if (tally.size < TALLIED) tally.set(key, { count: 1, sample: sample() })
}

const commonest = <Sample>(tally: Tally<Sample>, limit: number) =>
  [...tally.values()].sort((a, b) => b.count - a.count).slice(0, limit)

const causeKey = (cause: FoundCause): string =>
  cause.kind === 'store' ? `${cause.store.name}.${cause.action}` : Object.values(cause).join()

/** The totals of each component, which count every render, also those that the log leaves out, but none that tools caused. */
export function createRanking(agent: Agent) {
  const ranked = new Map<string, Ranked>()
  const table = agent.table(
    'components',
    () => ranked.values(),
    ({ name, causes, findings, ...totals }: Ranked) => {
      const cause = commonest(causes, 1)[0]?.sample
      return {
        ...totals,
        name: agent.text(name.label),
        minified: name.minified,
        cause: cause && causeRow({ ...cause, entries: undefined }, agent),
        wastes: commonest(findings, SHOWN_WASTES).map(({ count, sample }) => ({
          renders: count,
          findings: findingRows(sample, agent),
        })),
      }
    },
  )

  function drop(entry: Ranked): void {
    ranked.delete(entry.name.id)
    table.drop(entry)
  }

  function entryOf(name: ComponentName): Ranked {
    let entry = ranked.get(name.id)
    if (!entry) {
      if (ranked.size >= RANKED_COMPONENTS)
        drop([...ranked.values()].reduce((a, b) => (b.renders < a.renders ? b : a)))
      entry = { name, renders: 0, mounts: 0, avoidable: 0, likely: 0, causes: new Map(), findings: new Map() }
      ranked.set(name.id, entry)
    }
    table.touch(entry)
    return entry
  }

  return {
    entryOf,
    byId: (id: number) => [...ranked.values()].find((entry) => agent.idOf(entry) === id),
    clear: () => ranked.forEach(drop),
    add({ name, causes, avoidable, findings, time, byTools }: SeenRender): Ranked {
      const entry = entryOf(name)
      if (byTools) return entry
      entry.renders++
      if (time !== undefined) entry.duration = (entry.duration ?? 0) + time
      for (const cause of causes) {
        if (cause.kind === 'mount') entry.mounts++
        else count(entry.causes, causeKey(cause), () => keepCause(cause, agent))
      }
      if (findings.length) {
        entry[avoidable ? 'avoidable' : 'likely']++
        const key = findings.map(({ fault, names, blame }) => [fault, blame ? causeKey(blame) : names]).join()
        count(entry.findings, key, () => keepFindings(findings, agent))
      }
      return entry
    },
  }
}

export type Ranking = ReturnType<typeof createRanking>
