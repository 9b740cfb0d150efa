import type { CauseRow } from '../../protocol/renders.ts'
import { keyOf, type Cure } from '../report/cures.ts'
import { MOST_CURES } from '../report/input-needs.ts'
import { lineOfUpdate } from '../report/lines.ts'
import { hookCallOf, isMount, isUpdate, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { eachInSteps, type Steps } from '../report/steps.ts'
import { hookUseAt } from '../report/wakes.ts'
import type { Evidence, Rule } from './rule.ts'
import { codeOfLine, listNames } from './wording.ts'

const stateOf = ({ component }: LoggedRender, { hook }: CauseRow): string => `${component.id} ${hook}`
const instanceOf = ({ component, row }: LoggedRender): string => `${component.id} ${row.key}`

/** Whether something but an effect sets the state, by what was seen or by the source, or it is no state of the app's. */
function hasOtherSetter(render: LoggedRender, cause: CauseRow, log: RenderLog): boolean {
  if (cause.effectOf === undefined && cause.at !== undefined) return true
  const { hook, call } = hookUseAt(hookCallOf(cause, render.component, log), render.component)
  // React 18.0 builds `useDeferredValue` from a state and an effect.
  return !!hook && (!!hook.from || !/^use(State|Reducer)$/.test(hook.name) || !!call?.setOutsideEffects)
}

/** The states that an effect only works out. One that was set only at a mount is not among them. */
function* findDerivedStates(log: RenderLog): Steps<Set<string>> {
  const [derived, setElsewhere] = [new Set<string>(), new Set<string>()]
  yield* eachInSteps(log.renders, (render) => {
    // A library's effect often sets its state through a store, which cannot be told from deriving it.
    if (render.component.library) return
    for (const cause of render.row.causes) {
      if (cause.kind !== 'state') continue
      if (hasOtherSetter(render, cause, log)) setElsewhere.add(stateOf(render, cause))
      else if (cause.derived === 'update') derived.add(stateOf(render, cause))
    }
  })
  return new Set([...derived].filter((state) => !setElsewhere.has(state)))
}

function cureFor(render: LoggedRender, causes: readonly CauseRow[], log: RenderLog): Cure {
  const line = lineOfUpdate(log, render, causes[0])
  const names = causes.flatMap((cause) => cause.names)
  return {
    ...line,
    key: keyOf('derived-state', render.component.id, causes[0]!.hook),
    fault: 'derived-state',
    names,
    seen: `${codeOfLine(line)} sets ${names.length ? listNames(names) : 'its state'} in an effect, which adds a second render`,
    remedy: 'work the value out during the render, and remove the state and the effect',
    unsure: true,
  }
}

/** Counts the renders of a commit by instance, so that each can be paired with one repeat. */
function countInstances(renders: readonly LoggedRender[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const render of renders) counts.set(instanceOf(render), (counts.get(instanceOf(render)) ?? 0) + 1)
  return counts
}

function* find({ log, credits }: Evidence): Steps<void> {
  const states = yield* findDerivedStates(log)
  if (!states.size) return
  const cures = new Map<string, Cure>()
  const lastCommits = new Map<string, readonly LoggedRender[]>()
  const unpaired = new Map<readonly LoggedRender[], Map<string, number>>()
  /** For each render that an effect has added: its cures, and the commit that it repeats. */
  const added = new Map<
    LoggedRender | undefined,
    { cures: Cure[]; earlier: readonly LoggedRender[] | undefined }
  >()

  function ownCure(render: LoggedRender): Cure | undefined {
    const own = render.row.causes.filter(isUpdate)
    if (!own.length || !own.every((cause) => cause.derived && states.has(stateOf(render, cause)))) return
    const cure = cureFor(render, own, log)
    return cures.get(cure.key) ?? cures.set(cure.key, cure).get(cure.key)
  }

  /** A render that had not happened in the earlier commit too would only come sooner. */
  function isRepeat(render: LoggedRender, earlier: readonly LoggedRender[] | undefined): boolean {
    if (!earlier) return false
    const counts = unpaired.get(earlier) ?? unpaired.set(earlier, countInstances(earlier)).get(earlier)!
    const left = counts.get(instanceOf(render)) ?? 0
    counts.set(instanceOf(render), left - 1)
    return left > 0
  }

  function addedBy(render: LoggedRender) {
    const leader = render.parent ?? render.above
    const own = ownCure(render)
    if (own && !leader && render.row.causes.every(isUpdate))
      return { cures: [own], earlier: lastCommits.get(instanceOf(render)) }
    const inherited = added.get(leader)
    if (!inherited || (!own && render.row.causes.some(isUpdate)) || !isRepeat(render, inherited.earlier))
      return
    // Without its own effect, it would still follow the render that the one above has added.
    return own ? { ...inherited, cures: [...new Set([...inherited.cures, own])] } : inherited
  }

  let before = new Map<string, readonly LoggedRender[]>()
  yield* eachInSteps(log.renders, (render) => {
    if (!render.position) {
      before.forEach((commit, instance) => lastCommits.set(instance, commit))
      before = new Map()
    }
    before.set(instanceOf(render), render.neighbours)
    const found = !isMount(render) && !credits.isTaken(render) && addedBy(render)
    if (!found || found.cures.length > MOST_CURES) return
    added.set(render, found)
    credits.needs.set(render, {
      cures: found.cures,
      follows: !render.row.causes.some(isUpdate),
      fromUpdate: true,
    })
  })
}

export const derivedState: Rule = { id: 'derived-state', title: 'State that an effect derives', find }
