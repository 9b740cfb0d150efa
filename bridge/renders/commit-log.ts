import type { Agent } from '../agent/types.ts'
import {
  COMMIT_INSTANCES,
  COMMIT_RENDERS,
  LOG_RENDERS,
  RENDER_VALUES,
  type RenderRow,
} from '../protocol/renders.ts'
import type { Row } from '../protocol/topics.ts'
import type { Fiber } from './fiber.ts'
import type { SeenRender } from './observer.ts'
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

  const keep = (render: SeenRender, entry: Ranked, above: number | undefined): KeptRender => ({
    component: agent.idOf(entry),
    name: render.name.label,
    key: render.key,
    above,
    causes: render.causes.map((cause) => keepCause(cause, agent)),
    avoidable: render.avoidable,
    findings: keepFindings(render.findings, agent),
    // A store's values come from its timeline entry, where the rules on its paths apply.
    values: render.inputs
      .filter(({ kind }) => kind === 'props' || kind === 'state' || kind === 'context')
      .slice(0, RENDER_VALUES)
      .map(({ kind, name, before, after }) => ({
        kind,
        name,
        before: sketch(before, after, agent.hidesAt),
        after: sketch(after, before, agent.hidesAt),
      })),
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
      const commit: KeptCommit = {
        id: agent.nextId(),
        time: Date.now(),
        renders: [],
        total: renders.length,
        avoidable: 0,
        likely: 0,
      }
      const positions = new Map<SeenRender | undefined, number>()
      const instances = new Map<Ranked, number>()
      for (const render of renders) {
        const entry = ranking.add(render)
        if (render.findings.length) commit[render.avoidable ? 'avoidable' : 'likely']++
        if (render.time !== undefined) commit.duration = (commit.duration ?? 0) + render.time
        const seen = instances.get(entry) ?? 0
        const above = positions.get(render.above)
        const orphan = render.above && above === undefined
        if (orphan || seen >= COMMIT_INSTANCES || commit.renders.length >= COMMIT_RENDERS) continue
        instances.set(entry, seen + 1)
        positions.set(render, commit.renders.push(keep(render, entry, above)) - 1)
      }
      log.add(commit)
      if ((held += commit.renders.length) > LOG_RENDERS) trim()
    },
  }
}
