import type { Agent } from '../../agent/types.ts'
import { COMMIT_INSTANCES, COMMIT_RENDERS, LOG_RENDERS, type RenderRow } from '../../protocol/renders.ts'
import { KeptCommit, KeptRender } from './kept-commit.ts'
import type { Ranking } from './ranking.ts'
import { causeRow, findingRows } from './rows.ts'
import type { SeenRender } from '../../renders/seen-render.ts'

/** The newest commits. It holds only copies, and so keeps nothing of the app's tree alive. */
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

    instancesOf(id: number, position?: number): number[] {
      const renders = log.items.find((commit) => commit.id === id)?.renders ?? []
      const wanted = position === undefined ? renders : renders.slice(position, position + 1)
      return wanted.flatMap(({ instance }) => instance ?? [])
    },

    add(renders: readonly SeenRender[]): void {
      const kept: KeptRender[] = []
      const commit = new KeptCommit(agent.nextId(), agent.now(), renders.length)
      for (const render of renders) {
        const { verdict, time } = render
        const entry = ranking.add(render)
        if (verdict.findings.length) commit[verdict.avoidable ? 'avoidable' : 'likely']++
        if (time !== undefined) commit.duration = (commit.duration ?? 0) + time
        const { listed } = entry
        if (listed.commit !== commit.id) [listed.commit, listed.instances] = [commit.id, 0]
        const orphan = render.above && render.above.position === undefined
        if (orphan || listed.instances >= COMMIT_INSTANCES || kept.length >= COMMIT_RENDERS) continue
        listed.instances++
        render.position = kept.push(new KeptRender(render, agent.idOf(entry), agent)) - 1
      }
      // A copy has no spare room.
      commit.renders = kept.slice()
      log.add(commit)
      if ((held += commit.renders.length) > LOG_RENDERS) trim()
    },
  }
}
