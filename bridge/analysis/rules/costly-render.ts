import { codeSpan } from '../../protocol/code-spans.ts'
import { rowsOf } from '../../protocol/tables.ts'
import type { Row } from '../../protocol/topics.ts'
import type { KnownComponent } from '../report/components.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn } from '../report/lines.ts'
import { countOf, isMount, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { eachInSteps } from '../report/steps.ts'
import type { Evidence, Rule } from './rule.ts'
import { codeOfComponent, codeOfPlace, counted } from './wording.ts'

const FAULT = 'costly-render'
/** Of a component's own work: a quarter of a frame here, and a whole one on a phone. */
const SLOW_MS = 4
/** With no profile, a time is React's own, which a pause of the machine lengthens. */
const UNPROFILED_MS = 8
/** What a development build may take to make one child's element. That is the cost of a long list, and not of slow work. */
const CHILD_MS = 0.1
/** With no profile, fewer slow commits than this may be pauses of the machine. */
const LEAST_COMMITS = 3
/** With one, the samples that show a render to have been at work, and not paused. */
const LEAST_SAMPLES = 8
const LEAST_SHARE = 2 / 3

const timeOf = (renders: readonly LoggedRender[]): number =>
  renders.reduce((sum, { row, weight }) => sum + row.duration! * weight, 0)

const profileOf = (
  component: KnownComponent,
  { tables, components }: RenderLog,
): Row<'profile'> | undefined =>
  rowsOf(tables, 'profile').find(
    (row) => row.component !== undefined && components.byId(row.component) === component,
  )

function whereItGoes({ slow, line }: Partial<Row<'profile'>>): string {
  const call = line ? `, from ${codeOfPlace(line)}` : ''
  if (!slow) return line ? `. Most of that is at ${codeOfPlace(line)}` : ''
  const name = slow.name ? codeSpan(slow.name) : 'a function'
  return `. Most of that is in ${name} ${slow.library ? `of ${codeSpan(slow.library)}` : `(${codeOfPlace(slow.place)})`}${call}`
}

function remedyFor(slow: readonly LoggedRender[], profile: Row<'profile'> | undefined): string {
  const defer =
    'do less of it, or give it a value from useDeferredValue so that it does not hold up the input'
  const missesMemo = profile
    ? profile.memoised
    : slow.every(({ row }) => row.redone?.some(({ kind }) => kind === 'memo'))
  const find = profile ? '' : '. `storelens run` names the line'
  if (missesMemo)
    return `a useMemo there is worked out again each time. Take out of it what does not depend on the change; or ${defer}${find}`
  if (slow[0]!.component.compiled)
    return `move what needs no props or state out of the component; or ${defer}${find}`
  return `keep the result with useMemo, or move it out of the component if it needs no props or state. If its inputs change each time, ${defer}${find}`
}

function judge(
  updates: readonly LoggedRender[],
  slow: readonly LoggedRender[],
  { log, credits }: Evidence,
): void {
  const renders = countOf(slow)
  const commits = countOf(slow.filter(({ commit }, at) => commit !== slow[at - 1]?.commit))
  if (commits < 2 || renders < LEAST_SHARE * countOf(updates)) return
  const { component } = slow[0]!
  const profile = profileOf(component, log)
  const samples = profile?.samples
  if (samples === undefined ? commits < LEAST_COMMITS : samples < LEAST_SAMPLES * renders) return

  // A library's component may spend its time in a function that the app gave it.
  const ownFunction =
    component.library && profile?.slow && !profile.slow.library ? profile.slow.place : undefined
  const line = lineIn(component, profile?.line ?? ownFunction)
  const ms = timeOf(slow)
  const cure = {
    ...line,
    library: ownFunction ? null : line.library,
    key: keyOf(FAULT, component.id),
    fault: FAULT,
    names: profile?.slow?.name ? [profile.slow.name] : [],
    seen: `${codeOfComponent(component)} took about ${Math.round(ms / renders)} ms for its own work in each of ${counted(renders, 'render')}${whereItGoes(profile ?? {})}`,
    remedy: remedyFor(slow, profile),
    unsure: true,
    alwaysMatters: true,
    shownBy: slow,
    ms,
  }
  credits.give(cure, [])
}

export const costlyRender: Rule = {
  id: FAULT,
  title: 'Slow work in each render',
  *find(evidence) {
    const { log, credits } = evidence
    // The time of a memo that misses for no reason is that finding's.
    const explained = new Set(
      credits.others.flatMap(({ ms, shownBy = [] }) => (ms === undefined ? [] : shownBy)),
    )
    const updates = new Map<KnownComponent, LoggedRender[]>()
    const children = new Map<LoggedRender | undefined, number>()
    yield* eachInSteps(log.renders, (render) => {
      const { component, row, above, parent = above } = render
      children.set(parent, (children.get(parent) ?? 0) + 1)
      if (row.duration === undefined || isMount(render) || !credits.isOpen(render) || explained.has(render))
        return
      if (!updates.get(component)?.push(render)) updates.set(component, [render])
    })
    // A memoised child does not render, but its element is still made. Its parent's mount shows how many there are.
    const mostChildren = new Map<KnownComponent | undefined, number>()
    for (const [parent, count] of children)
      mostChildren.set(parent?.component, Math.max(count, mostChildren.get(parent?.component) ?? 0))
    const least = rowsOf(log.tables, 'profile').length ? SLOW_MS : UNPROFILED_MS
    const isSlow = ({ row, component }: LoggedRender): boolean =>
      row.duration! >= least + CHILD_MS * (mostChildren.get(component) ?? 0)
    yield* eachInSteps(updates.values(), (own) => judge(own, own.filter(isSlow), evidence))
  },
}
