import { keyOf } from '../report/cures.ts'
import {
  explainRedone,
  isAppsOwn,
  repeatsIn,
  useOf,
  type Redone,
  type Repeats,
} from '../report/dependencies.ts'
import { lineIn } from '../report/lines.ts'
import {
  countOf,
  eventOf,
  hookCallOf,
  isUpdate,
  type LoggedRender,
  type NamedCause,
  type RenderLog,
} from '../report/renders.ts'
import { ingredientsOf } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import { hookUseAt } from '../report/wakes.ts'
import type { Evidence, Rule } from './rule.ts'
import { codeOfChain, lineOfDependency, remedyForDependency } from './steady-dependency.ts'
import { codeOfLine, codeOfPlace, counted, listNames } from './wording.ts'

/** Rounds in a row with a dependency that need not change, and with one that does, which may yet come to an end. */
const LEAST_ROUNDS = 4
const LEAST_REAL_ROUNDS = 25
const TIMER = /^(set(Timeout|Interval)|request(AnimationFrame|IdleCallback))$/

interface Round {
  readonly render: LoggedRender
  /** The render whose update it was, and that update. */
  readonly top: LoggedRender
  readonly cause: NamedCause
  readonly atOnce: boolean
  readonly redone: Redone
}

function topOf(render: LoggedRender): LoggedRender {
  let top = render
  while (!top.row.causes.some(isUpdate) && (top.parent ?? top.above)) top = (top.parent ?? top.above)!
  return top
}

/** A run of the effect, if it was the effect's own update that led to it. */
function roundOf({ render, row }: Repeats['runs'][number], log: RenderLog): Round | undefined {
  const top = topOf(render)
  const redone = explainRedone(render, row, log)
  const isByEffect = ({ effectOf }: NamedCause) =>
    effectOf !== undefined && log.components.byId(effectOf) === render.component
  const uses = ingredientsOf(redone.body, redone.call?.uses ?? [])
  const setterOf = (cause: NamedCause) =>
    hookUseAt(hookCallOf(cause, top.component, log), top.component).call?.results[1]
  const updates = top.row.causes.filter(isUpdate)
  // Of several effects in a component, the one that names the setter made the update.
  const isOthers = (cause: NamedCause) =>
    top === render && !!redone.call && !!setterOf(cause) && !uses.has(setterOf(cause)!)
  const direct = updates.find((cause) => isByEffect(cause) && !isOthers(cause))
  if (direct) return { render, top, cause: direct, atOnce: true, redone }

  // An effect that waits for a timer is a poll or an animation, and meant.
  const isReply = eventOf(top, log) === 'async'
  if (!isReply || [...uses].some((name) => TIMER.test(name))) return
  const given = redone.dependencies.flatMap(({ fresh }) => (fresh?.isFunction ? fresh.uses : []))
  const later = updates.find((cause) =>
    top === render ? uses.has(setterOf(cause) ?? '') : given.includes(setterOf(cause) ?? ''),
  )
  return later && { render, top, cause: later, atOnce: false, redone }
}

const needNotChange = ({ redone }: Round): boolean => redone.dependencies.every(({ equal }) => equal)

/** The longest run of rounds with no other run of the effect between them. */
function longestLoop({ runs }: Repeats, log: RenderLog): Round[] {
  let [longest, rounds]: [Round[], Round[]] = [[], []]
  for (const run of runs) {
    const round = roundOf(run, log)
    if (round) rounds.push(round)
    else rounds = []
    if (rounds.length > longest.length) longest = rounds
  }
  const count = (test: (round: Round) => boolean): number =>
    countOf(longest.filter(test).map(({ render }) => render))
  const isLoop = count(needNotChange) >= LEAST_ROUNDS || count(({ atOnce }) => atOnce) >= LEAST_REAL_ROUNDS
  return isLoop ? longest : []
}

function judge(repeats: Repeats, { log, outcomes, credits }: Evidence): void {
  const [{ render: first, row }] = repeats.runs as [Repeats['runs'][number]]
  if (row.kind !== 'effect' || !isAppsOwn(useOf(first, repeats.hookIndex), first)) return
  const rounds = longestLoop(repeats, log).filter(({ top }) => !credits.isTaken(top))
  const round = rounds.findLast(needNotChange) ?? rounds.at(-1)
  if (!round) return
  const { redone, cause, render } = round
  const [dependency] = redone.dependencies
  const state = cause.names.length ? listNames(cause.names) : 'a state'
  const isSteadied = !!dependency?.equal && !dependency.isState && !dependency.changing.length
  const line = isSteadied ? lineOfDependency(dependency) : lineIn(render.component, redone.at)
  const effect = redone.at ? `the effect at ${codeOfPlace(redone.at)}` : 'an effect'
  const sets = `sets ${state}${rounds.some(({ atOnce }) => !atOnce) ? ' after a request' : ''}`
  const again = !dependency
    ? 'it has no list of dependencies'
    : dependency.equal
      ? codeOfChain(dependency)
      : `${listNames([dependency.name])} has changed`
  const spared = rounds.flatMap(({ top }) => [top, ...outcomes.following(top)])
  const cure = {
    ...line,
    key: keyOf('render-loop', render.component.id, repeats.hookIndex),
    fault: 'render-loop',
    names: dependency?.chain.map(({ name }) => name) ?? [],
    cycle: [`${effect} runs`, `it ${sets}`, `${listNames([render.component.name])} renders`, again],
    seen: `${codeOfLine(line)} goes round in a loop: ${effect} ${sets}, and then runs again since ${again}. It went round ${counted(countOf(rounds.map(({ top }) => top)), 'time')}`,
    remedy: !dependency
      ? 'give the effect a list of dependencies'
      : isSteadied
        ? remedyForDependency(dependency)
        : `take ${listNames([dependency.name])} out of the effect's dependencies, and read ${state} through an updater function or a ref`,
    unsure: true,
    alwaysMatters: true,
  }
  credits.give(cure, spared, new Set(rounds.map(({ top }) => top)))
}

export const renderLoop: Rule = {
  id: 'render-loop',
  title: 'Effect goes round in a loop',
  find: (evidence) => eachInSteps(repeatsIn(evidence.log), (repeats) => judge(repeats, evidence)),
}
