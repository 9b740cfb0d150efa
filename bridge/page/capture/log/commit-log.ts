import type { Agent } from '../../agent/types.ts'
import {
  LARGE_COMMIT,
  renderLimits,
  VALUED_FOLLOWERS,
  VALUED_INSTANCES,
  VALUED_RENDERS,
} from '../../../protocol/renders.ts'
import { createCommitRows } from './commit-rows.ts'
import { grow, makeRoom, mostCommits, needsRoom, noSize, usualRoom, type CommitActions } from './make-room.ts'
import { KeptCommit, KeptRender } from './kept-commit.ts'
import type { Fiber } from '../../react/fiber.ts'
import { componentAbove, nameOf } from '../../react/names.ts'
import { asksItself } from '../update-lines.ts'
import type { RawPlaces } from './raw-places.ts'
import type { TriggerLog } from './trigger-log.ts'
import type { Ranking } from './ranking.ts'
import { createContextLog } from './context-log.ts'
import { createListLog } from './list-log.ts'
import { isWake, WakeFacts } from './wake-facts.ts'
import { WasteFacts } from './waste-facts.ts'
import type { SeenRender } from '../seen-render.ts'
import { ValueCopies } from '../value-copies.ts'

/** Components above a mount, among which its maker is looked for. */
const HOLDERS = 6

/** About what a kept render takes, without its values. */
const RENDER_BYTES = 200

/** A render that the log has no room for must not make those above it look in vain. */
function keepOutcomeOfUnlisted({ drew, effects, above }: SeenRender, kept: readonly KeptRender[]): void {
  if (!drew && !effects?.changed) return
  while (above && above.position === undefined) above = above.above
  if (above) kept[above.position!]!.drew = true
}

/** The commits since the last clear. It holds only copies, and so keeps nothing of the app's tree alive. */
export function createCommitLog(agent: Agent, ranking: Ranking, places: RawPlaces, triggers: TriggerLog) {
  const { commitRow, signatureOf } = createCommitRows(agent, places)
  const log = agent.log('commits', commitRow, ({ bytes }) => bytes, mostCommits)
  /** Since room was last made. */
  let grown = noSize()
  let seen = 0
  let unjudged = 0
  let connected = false
  let isPicked: ((fiber: Fiber) => boolean) | undefined
  agent.whileConnected(() => {
    connected = true
    return () => void (connected = false)
  })

  const countListed = (): number =>
    log.items.reduce((sum, { renders, repeats }) => sum + renders.length * repeats, 0)

  const componentOf = (fiber: Fiber): number => agent.idOf(ranking.entryOf(nameOf(fiber), fiber))

  /** The ids of a component and of the nearest above it. */
  function componentsFrom(fiber: Fiber): number[] {
    const ids: number[] = []
    for (let above: Fiber | null = fiber; above && ids.length <= HOLDERS; above = componentAbove(above))
      ids.push(componentOf(above))
    return ids
  }

  const contexts = createContextLog(agent, places, componentOf)
  const lists = createListLog(agent, places, componentsFrom)

  /** The effects that may be the point of a render get their lines, to tell the app's own from a library's. */
  function addOutcome(render: SeenRender, kept: KeptRender): void {
    const { effects, retyped, fiber } = render
    if (effects?.changed || effects?.bare)
      ranking.nameHooks(render, [...(effects.changed ?? []), ...(effects.bare ?? [])])
    if (retyped) kept.holders = componentsFrom(fiber!).slice(1)
  }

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

  function remove(commit: KeptCommit): void {
    log.remove(commit)
    for (const [trigger, renders] of commit.triggers) triggers.unlist(trigger, renders)
  }

  const actions: CommitActions = {
    isPrompted: (commit) => commit.triggers.some(([trigger]) => triggers.isPrompted(trigger)),
    signatureOf(commit) {
      if (commit.hasList) return
      const events = commit.triggers.map(([trigger, renders]) => `${triggers.eventOf(trigger)} ${renders}`)
      return (commit.signature ??= `${events.join()} ${signatureOf(commit)}`)
    },
    fold(commit, into) {
      into.standFor(commit)
      log.touch(into)
      remove(commit)
    },
    drop(commit) {
      log.countDropped(commit.repeats)
      remove(commit)
    },
  }

  /** Room is made first, or the log would drop its oldest rows, whatever they are. */
  function addToLog(commit: KeptCommit): void {
    const room = usualRoom(agent.logLength(), agent.isAsked())
    if (needsRoom(grow(grown, commit), room)) {
      grown = noSize()
      makeRoom([...log.items, commit], room, actions)
    }
    log.add(commit)
  }

  return {
    clear(): void {
      seen = unjudged = 0
      grown = noSize()
      log.clear()
      contexts.clear()
      lists.clear()
    },

    countUnlisted: (): number => seen - countListed(),

    countUnjudged: (): number => unjudged,

    countSeen: (): number => seen,

    instancesOf(id: number, positions?: readonly number[]): number[] {
      const renders = log.items.find((commit) => commit.id === id)?.renders ?? []
      const wanted = positions ? positions.flatMap((at) => renders[at] ?? []) : renders
      return wanted.flatMap(({ instance }) => instance ?? [])
    },

    /** Newest first. */
    rendersOf: (instances: ReadonlySet<number | undefined>): { commit: number; position: number }[] =>
      log.items
        .map(({ id, renders }) => ({
          commit: id,
          position: renders.findIndex((one) => instances.has(one.instance)),
        }))
        .filter(({ position }) => position >= 0)
        .reverse(),

    /** These instances keep their old and new values, however many others render with them. */
    keepValuesOf: (test: typeof isPicked): void => void (isPicked = test),

    add(renders: readonly SeenRender[]): void {
      const kept: KeptRender[] = []
      const commit = new KeptCommit(agent.nextId(), agent.now(), renders.length)
      const limits = renderLimits(agent.logLength())
      const copies = new ValueCopies(agent.hidesAt)
      const facts = new WasteFacts(kept, places, agent, componentOf, ranking, copies)
      const wakes = new WakeFacts(agent, ranking, contexts)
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
        if (orphan || listed.instances >= limits.instances || kept.length >= limits.commit) {
          keepOutcomeOfUnlisted(render, kept)
          continue
        }
        listed.instances++
        const one = new KeptRender(render, agent.idOf(entry), agent)
        render.position = kept.push(one) - 1
        const woke = isWake(render)
        const mostValued = woke || renders.length <= LARGE_COMMIT ? VALUED_INSTANCES : VALUED_FOLLOWERS
        const hasRoom = listed.instances <= mostValued && valued < VALUED_RENDERS
        if ((hasRoom || (render.fiber && isPicked?.(render.fiber))) && one.keepValues(render, copies))
          valued++
        if (render.trigger) addLines(one, render)
        facts.add(render, one)
        if (!render.fiber) continue
        if (woke) wakes.add(render, one)
        if (listed.instances === 1) facts.addRedone(render, woke)
        addOutcome(render, one)
      }
      for (const render of renders) {
        if (!render.calls || !render.lists) continue
        commit.hasList = true
        for (const parent of render.lists) lists.add(parent, commit.id, renders)
      }
      commit.list(kept)
      commit.bytes = kept.length * RENDER_BYTES + copies.bytes
      triggers.addCommit(renders)
      addToLog(commit)
      seen += renders.length
    },
  }
}
