import type { Agent } from '../agent/types.ts'
import {
  COMMIT_INSTANCES,
  COMMIT_RENDERS,
  LOG_RENDERS,
  RENDER_VALUES,
  type RenderRow,
} from '../protocol/renders.ts'
import type { Row } from '../protocol/topics.ts'
import type { Input } from './causes.ts'
import type { Fiber } from './fiber.ts'
import type { SeenRender } from './seen-render.ts'
import type { Ranked, Ranking } from './ranking.ts'
import { causeRow, findingRows, keepCause, keepFindings, type KeptCause } from './rows.ts'
import { sketch } from './sketch.ts'

interface KeptRender extends Omit<RenderRow, 'causes' | 'values'> {
  causes: KeptCause[]
  values: { kind: string; name: string; before: unknown; after: unknown }[]
  fiber: WeakRef<Fiber> | undefined
}

interface KeptCommit extends Omit<Row<'commits'>, 'renders'> {
  renders: KeptRender[]
}

const NO_VALUES: KeptRender['values'] = []

/** A store's values come from its timeline entry, where the rules on its paths apply. */
const hasOwnValues = ({ kind }: Input): boolean => kind === 'props' || kind === 'state' || kind === 'context'

/** The newest commits. It holds copies and weak references, and so keeps nothing of the app's tree alive. */
export function createCommitLog(agent: Agent, ranking: Ranking) {
  const log = agent.log('commits', (commit: KeptCommit) => ({
    ...commit,
    renders: commit.renders.map(renderRow),
  }))
  /** At least the number of renders in the log, which also drops commits by itself. */
  let held = 0

  function renderRow(render: KeptRender): RenderRow {
    const { component, name, key, above, causes, avoidable, findings, values, duration } = render
    return {
      component,
      name: agent.text(name),
      key: key && agent.text(key),
      above,
      causes: causes.map((cause) => causeRow(cause, agent)),
      avoidable,
      findings: findingRows(findings, agent),
      values: values.map(({ kind, name, before, after }) => ({
        kind,
        name: agent.text(name),
        before: agent.encode(before, { path: [name] }),
        after: agent.encode(after, { path: [name] }),
      })),
      duration,
    }
  }

  function valuesOf({ inputs }: SeenRender): KeptRender['values'] {
    if (!inputs.some(hasOwnValues)) return NO_VALUES
    return inputs
      .filter(hasOwnValues)
      .slice(0, RENDER_VALUES)
      .map(({ kind, name, before, after }) => ({
        kind,
        name,
        before: sketch(before, after, agent.hidesAt),
        after: sketch(after, before, agent.hidesAt),
      }))
  }

  const keep = (render: SeenRender, entry: Ranked, above: number | undefined): KeptRender => ({
    component: agent.idOf(entry),
    name: render.name.label,
    key: render.key,
    above,
    causes: render.causes.map((cause) => keepCause(cause, agent)),
    avoidable: render.verdict.avoidable,
    findings: keepFindings(render.verdict.findings, agent),
    values: valuesOf(render),
    duration: render.time,
    fiber: render.fiber && new WeakRef(render.fiber),
  })

  function trim(): void {
    held = log.items.reduce((sum, commit) => sum + commit.renders.length, 0)
    while (held > LOG_RENDERS - COMMIT_RENDERS) {
      const oldest = log.items[0]!
      held -= oldest.renders.length
      log.remove(oldest)
    }
  }

  return {
    clear: () => log.clear(),

    fibersOf(id: number, position?: number): Fiber[] {
      const renders = log.items.find((commit) => commit.id === id)?.renders ?? []
      const wanted = position === undefined ? renders : renders.slice(position, position + 1)
      return wanted.flatMap(({ fiber }) => fiber?.deref() ?? [])
    },

    add(renders: readonly SeenRender[]): void {
      const kept: KeptRender[] = []
      const commit: KeptCommit = {
        id: agent.nextId(),
        time: agent.now(),
        renders: kept,
        total: renders.length,
        avoidable: 0,
        likely: 0,
      }
      for (const render of renders) {
        const { verdict, time } = render
        const entry = ranking.add(render)
        if (verdict.findings.length) commit[verdict.avoidable ? 'avoidable' : 'likely']++
        if (time !== undefined) commit.duration = (commit.duration ?? 0) + time
        const { listed } = entry
        if (listed.commit !== commit.id) [listed.commit, listed.instances] = [commit.id, 0]
        const above = render.above?.position
        const orphan = render.above && above === undefined
        if (orphan || listed.instances >= COMMIT_INSTANCES || kept.length >= COMMIT_RENDERS) continue
        listed.instances++
        render.position = kept.push(keep(render, entry, above)) - 1
      }
      // A copy has no spare room.
      commit.renders = kept.slice()
      log.add(commit)
      if ((held += commit.renders.length) > LOG_RENDERS) trim()
    },
  }
}
