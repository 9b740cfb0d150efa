import type { Agent } from '../../agent/types.ts'
import { LINE_ENTRIES } from '../../../protocol/limits.ts'
import { renderLimits, VALUED_INSTANCES, VALUED_RENDERS, type RenderRow } from '../../../protocol/renders.ts'
import { KeptCommit, KeptRender } from './kept-commit.ts'
import type { Fiber } from '../../react/fiber.ts'
import { nameOf } from '../../react/names.ts'
import { asksItself } from '../update-lines.ts'
import type { RawPlaces } from './raw-places.ts'
import type { TriggerLog } from './trigger-log.ts'
import type { Ranking } from './ranking.ts'
import { WasteFacts } from './waste-facts.ts'
import { causeRow, findingRows } from './rows.ts'
import type { SeenRender } from '../seen-render.ts'
import { ValueCopies } from '../value-copies.ts'

/**
 * Old and new values are most of what a real app's renders weigh, and few are ever opened. So those that came down the
 * tree are sent as one line, and the panel fetches the rest.
 */
const ENTRIES_BY_KIND: Record<string, number | undefined> = {
  props: LINE_ENTRIES,
  context: LINE_ENTRIES,
  external: 2 * LINE_ENTRIES,
}

/** About what a kept render takes, without its values. */
const RENDER_BYTES = 200

/** The newest commits. It holds only copies, and so keeps nothing of the app's tree alive. */
export function createCommitLog(agent: Agent, ranking: Ranking, places: RawPlaces, triggers: TriggerLog) {
  const log = agent.log(
    'commits',
    (commit: KeptCommit) => ({ ...commit, bytes: undefined, renders: commit.renders.map(renderRow) }),
    ({ bytes }) => bytes,
  )
  /** At least the number of renders in the log, which also drops commits by itself. */
  let held = 0
  let seen = 0
  let unjudged = 0
  let connected = false
  agent.whileConnected(() => {
    connected = true
    return () => void (connected = false)
  })

  function renderRow(render: KeptRender): RenderRow {
    const { name, key, causes, findings, refuted, origins, copied, values } = render
    const { component, above, parent, writer, avoidable, impure, reset, duration, trigger, element } = render
    return {
      component,
      above,
      parent,
      writer,
      avoidable,
      impure,
      reset,
      duration,
      trigger,
      element,
      name: agent.text(name),
      key: key && agent.key(key),
      causes: causes.map(({ stack, ...cause }) =>
        causeRow(stack ? { ...cause, at: places.ofCall(stack.text) } : cause, agent),
      ),
      findings: findingRows(findings, agent),
      refuted: refuted && findingRows(refuted, agent),
      origins: origins?.map((row) => ({
        ...row,
        name: agent.text(row.name),
        given: agent.text(row.given),
        holds: row.holds && agent.text(row.holds),
      })),
      copied: copied && { ...copied, name: agent.text(copied.name) },
      values: values.map(({ kind, name, before, after }) => ({
        kind,
        name: agent.text(name),
        before: agent.encode(before, { path: [name] }, ENTRIES_BY_KIND[kind]),
        after: agent.encode(after, { path: [name] }, ENTRIES_BY_KIND[kind]),
      })),
    }
  }

  const countListed = (): number => log.items.reduce((sum, commit) => sum + commit.renders.length, 0)

  const componentOf = (fiber: Fiber): number => agent.idOf(ranking.entryOf(nameOf(fiber), fiber))

  function addLines(kept: KeptRender, { updates, trigger }: SeenRender): void {
    kept.trigger = trigger && triggers.idOf(trigger)
    updates?.forEach((update, at) => {
      const cause = kept.causes[at]!
      const fiber = update?.effect?.fiber
      // An unread stack holds on to the app's closures, so only a batch that is due may put reading off.
      if (update && connected) cause.stack = update.stack
      else if (update) cause.at = places.ofCall(update.stack.text)
      else if (asksItself(cause)) cause.untraced = true
      if (fiber) cause.effectOf = componentOf(fiber)
    })
  }

  /** Leaves some room, so that it need not run for each commit. */
  function trim(most: number): void {
    held = countListed()
    while (held > most * 0.95) {
      const oldest = log.items[0]!
      held -= oldest.renders.length
      log.remove(oldest)
    }
  }

  return {
    clear(): void {
      held = seen = unjudged = 0
      log.clear()
    },

    countUnlisted: (): number => seen - countListed(),

    countUnjudged: (): number => unjudged,

    countSeen: (): number => seen,

    instancesOf(id: number, positions?: readonly number[]): number[] {
      const renders = log.items.find((commit) => commit.id === id)?.renders ?? []
      const wanted = positions ? positions.flatMap((at) => renders[at] ?? []) : renders
      return wanted.flatMap(({ instance }) => instance ?? [])
    },

    add(renders: readonly SeenRender[]): void {
      const kept: KeptRender[] = []
      const commit = new KeptCommit(agent.nextId(), agent.now(), renders.length)
      const limits = renderLimits(agent.logLength())
      const facts = new WasteFacts(kept, places, agent, componentOf)
      const copies = new ValueCopies(agent.hidesAt)
      let valued = 0
      for (const render of renders) {
        const { verdict, time } = render
        if (render.unjudged) unjudged++
        const entry = ranking.add(render)
        if (verdict.findings.length) commit[verdict.avoidable ? 'avoidable' : 'likely']++
        if (time !== undefined) commit.duration = (commit.duration ?? 0) + time
        const { listed } = entry
        if (listed.commit !== commit.id) [listed.commit, listed.instances] = [commit.id, 0]
        const orphan = render.above && render.above.position === undefined
        if (orphan || listed.instances >= limits.instances || kept.length >= limits.commit) continue
        listed.instances++
        const one = new KeptRender(render, agent.idOf(entry), agent)
        render.position = kept.push(one) - 1
        if (listed.instances <= VALUED_INSTANCES && valued < VALUED_RENDERS && one.keepValues(render, copies))
          valued++
        if (render.trigger) addLines(one, render)
        facts.add(render, one)
      }
      // A copy has no spare room.
      commit.renders = kept.slice()
      commit.bytes = kept.length * RENDER_BYTES + copies.bytes
      log.add(commit)
      triggers.addCommit(renders)
      seen += renders.length
      if ((held += commit.renders.length) > limits.log) trim(limits.log)
    },
  }
}
