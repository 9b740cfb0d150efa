import type { Agent } from '../../agent/types.ts'
import { CAUSE_PATHS, RANKED_COMPONENTS, type FindingRow } from '../../../protocol/renders.ts'
import { storeName } from '../store-wakes.ts'
import type { FoundCause } from '../causes.ts'
import type { ComponentName } from '../../react/names.ts'
import type { SeenRender } from '../seen-render.ts'
import type { Fiber } from '../../react/fiber.ts'
import type { RawPlaces } from './raw-places.ts'
import { causeRow, findingRows, keepCause, keepFindings, type KeptCause } from './rows.ts'
import type { FoundFault } from '../verdict.ts'

type Tally<Sample> = { count: number; sample: Sample }[]

export interface Ranked {
  readonly name: ComponentName
  /** The raw place of its definition. */
  readonly source: number | undefined
  renders: number
  mounts: number
  changed: number
  avoidable: number
  likely: number
  duration?: number
  readonly causes: Tally<KeptCause>
  readonly findings: Tally<FindingRow[]>
  /** The positions of the hooks that renders have named, each with the list that has or will have its stack. */
  readonly hooks: Map<number, readonly string[]>
  /** The last commit that the log lists it in, and how often. */
  readonly listed: { commit: number; instances: number }
}

/** Kinds of cause, or of waste, that are counted for one component. */
const TALLIED = 30
const SHOWN_WASTES = 3

function count<Found, Sample>(
  tally: Tally<Sample>,
  found: Found,
  isSame: (found: Found, sample: Sample) => boolean,
  keep: (found: Found, agent: Agent) => Sample,
  agent: Agent,
): void {
  for (const entry of tally) if (isSame(found, entry.sample)) return void entry.count++
  if (tally.length < TALLIED) tally.push({ count: 1, sample: keep(found, agent) })
}

const commonest = <Sample>(tally: Tally<Sample>, limit: number) =>
  [...tally].sort((a, b) => b.count - a.count).slice(0, limit)

const sameNames = (kept: readonly string[], found: readonly string[], most = Infinity): boolean =>
  kept.length === Math.min(found.length, most) && kept.every((name, at) => name === found[at])

/** A store's action is one cause, whichever paths it changed. */
function isSameCause(cause: FoundCause, kept: KeptCause): boolean {
  if (cause.kind !== kept.kind) return false
  switch (cause.kind) {
    case 'store':
      return cause.action === kept.action && cause.store.name === kept.holder
    case 'props':
      return sameNames(kept.names, cause.names, CAUSE_PATHS)
    case 'state':
      return cause.hook === kept.hook && sameNames(kept.names, cause.names ?? [], CAUSE_PATHS)
    case 'context':
      return cause.name === kept.names[0]
    case 'parent':
      return cause.component === kept.names[0]
    case 'external':
      return sameNames(kept.names, cause.handles ?? [])
    default:
      return true
  }
}

const isSameWaste = (findings: readonly FoundFault[], kept: FindingRow[]): boolean =>
  findings.length === kept.length &&
  findings.every(({ fault, names, storeCause }, at) => {
    const other = kept[at]!
    if (fault !== other.fault) return false
    if (!storeCause) return sameNames(other.names, names)
    return storeName(storeCause.store) === other.names[0] && storeCause.action === other.names[1]
  })

/** The totals of each component, which count every render, also those that the log leaves out, but none that tools caused. */
export function createRanking(agent: Agent, places: RawPlaces) {
  const ranked = new Map<string, Ranked>()
  const table = agent.table(
    'components',
    () => ranked.values(),
    ({
      name,
      source,
      causes,
      findings,
      hooks,
      renders,
      mounts,
      changed,
      avoidable,
      likely,
      duration,
    }: Ranked) => {
      const cause = commonest(causes, 1)[0]?.sample
      return {
        renders,
        mounts,
        changed,
        avoidable,
        likely,
        duration,
        name: agent.text(name.label),
        minified: name.minified,
        compiled: name.compiled || undefined,
        source,
        hooks: hooks.size ? placeHooks(hooks) : undefined,
        cause: cause && causeRow({ ...cause, entries: undefined }, agent),
        wastes: commonest(findings, SHOWN_WASTES).map(({ count, sample }) => ({
          renders: count,
          findings: findingRows(sample, agent),
        })),
      }
    },
  )

  function placeHooks(hooks: Ranked['hooks']): { index: number; at: number }[] {
    return [...hooks].flatMap(([index, stacks]) => {
      const at = places.ofHook(stacks[index])
      return at === undefined ? [] : { index, at }
    })
  }

  function drop(entry: Ranked): void {
    ranked.delete(entry.name.id)
    table.drop(entry)
  }

  function entryOf(name: ComponentName, fiber?: Fiber): Ranked {
    let entry = ranked.get(name.id)
    if (!entry) {
      if (ranked.size >= RANKED_COMPONENTS)
        drop([...ranked.values()].reduce((a, b) => (b.renders < a.renders ? b : a)))
      entry = {
        name,
        source: fiber && places.ofComponent(name, fiber),
        renders: 0,
        mounts: 0,
        changed: 0,
        hooks: new Map(),
        avoidable: 0,
        likely: 0,
        causes: [],
        findings: [],
        listed: { commit: 0, instances: 0 },
      }
      ranked.set(name.id, entry)
    }
    table.touch(entry)
    return entry
  }

  return {
    entryOf,
    byId: (id: number) => [...ranked.values()].find((entry) => agent.idOf(entry) === id),
    clear: () => ranked.forEach(drop),
    /** The component's row gets the lines of these hooks, now or after its next render. */
    nameHooks({ name, fiber, calls }: SeenRender, indexes: readonly number[]): void {
      const hooks = ranked.get(name.id)?.hooks
      const missing = hooks && calls ? indexes.filter((index) => !hooks.get(index)?.[index]) : []
      const stacks = missing.length ? calls!.stacksOf(fiber!) : undefined
      for (const index of missing) hooks!.set(index, stacks!)
    },
    add({
      name,
      fiber,
      causes,
      verdict: { avoidable, findings },
      time,
      byTools,
      changed,
    }: SeenRender): Ranked {
      const entry = entryOf(name, fiber)
      if (byTools) return entry
      entry.renders++
      if (changed) entry.changed++
      if (time !== undefined) entry.duration = (entry.duration ?? 0) + time
      for (const cause of causes) {
        if (cause.kind === 'mount') entry.mounts++
        else count(entry.causes, cause, isSameCause, keepCause, agent)
      }
      if (findings.length) {
        entry[avoidable ? 'avoidable' : 'likely']++
        count(entry.findings, findings, isSameWaste, keepFindings, agent)
      }
      return entry
    },
  }
}

export type Ranking = ReturnType<typeof createRanking>
