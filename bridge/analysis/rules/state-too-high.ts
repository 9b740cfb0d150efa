import { codeSpan } from '../../protocol/code-spans.ts'
import type { SourceElement } from '../../protocol/source.ts'
import type { KnownComponent } from '../report/components.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn, lineOfElement } from '../report/lines.ts'
import { reallyChanged } from '../report/outcomes.ts'
import { countOf, eventOf, isMount, isUpdate, neighbourOf, type LoggedRender } from '../report/renders.ts'
import { dependentsOf, usesAny } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import { codeOfSubscription, leversOf, otherCallsIn, subscriptionOf } from '../report/subscriptions.ts'
import { isOwnState, mainCauseOf, resultsOf, type WakeGroup } from '../report/wakes.ts'
import { COSTLY_RENDERS, type Evidence, type Rule } from './rule.ts'
import { codeOfComponent, codeOfLine, counted, joined, listNames } from './wording.ts'

const NAMED_USERS = 4

const onlyCameDown = (render: LoggedRender): boolean =>
  !isMount(render) &&
  !render.row.causes.some((cause) => isUpdate(cause) || (cause.kind === 'context' && reallyChanged(cause)))

/** The renders that a wake dragged along at its own level: its children, and those that it passed through others. */
function childrenOf(wake: LoggedRender, { outcomes }: Evidence): LoggedRender[] {
  return outcomes
    .following(wake)
    .filter((render) => (neighbourOf(render, render.row.writer) ?? render.parent) === wake)
}

/** The children that have nothing to do with the state, by all that was seen and all that the source says. */
function bystandersOf(
  group: WakeGroup,
  wakes: readonly LoggedRender[],
  users: Set<string>,
  evidence: Evidence,
) {
  const { log, outcomes } = evidence
  const children = wakes.flatMap((wake) => childrenOf(wake, evidence))
  const involved = new Set<KnownComponent | SourceElement>()
  const elements = new Map<LoggedRender, SourceElement | undefined>()
  const known = new Map<string, SourceElement | undefined>()
  for (const child of children) {
    const { component, row } = child
    const key = `${component.id} ${row.element} ${row.key === null}`
    if (!known.has(key)) known.set(key, lineOfElement(log, group.component, child).element)
    const element = known.get(key)
    elements.set(child, element)
    const isUsed = element && (usesAny(element, users) || usesAny({ uses: element.list ?? [] }, users))
    // With no source, a list may be made from the state, and a function may be its setter.
    const mayBeUsed = !element && (row.key !== null || row.findings.some(({ fault }) => fault === 'new-function'))
    if (isUsed || mayBeUsed || !outcomes.isVain(child) || !row.findings.length || !onlyCameDown(child))
      involved.add(element ?? component)
  }
  return children.filter((child) => !involved.has(elements.get(child) ?? child.component))
}

function codeOfUsers({ component }: WakeGroup, users: ReadonlySet<string>): string {
  const elements = component.body?.elements.filter((element) => usesAny(element, users)) ?? []
  const named = elements
    .slice(0, NAMED_USERS)
    .map(({ tag, line }) => `${codeSpan(`<${tag}>`)} at line ${line}`)
  return joined(elements.length > named.length ? [...named, `${elements.length - named.length} more`] : named)
}

function judge(group: WakeGroup, evidence: Evidence): void {
  const { log, credits } = evidence
  const { component, hook, cause } = group
  const wakes = group.wakes.filter(
    (wake) =>
      wake.row.changed !== undefined &&
      !credits.needs.has(wake) &&
      (!wake.parent || credits.isTaken(wake.parent)) &&
      (cause.kind !== 'context' || reallyChanged(mainCauseOf(wake)!)),
  )
  if (wakes.every((wake) => eventOf(wake, log) === 'load') || component.library || cause.kind === 'self')
    return
  // A subscription whose wakes mostly change nothing at all is too wide, and moving it would not mend that.
  if (!isOwnState(group) && countOf(wakes.filter(evidence.outcomes.isVain)) * 2 > countOf(wakes)) return
  const lever = leversOf(group)?.lower?.(subscriptionOf(group, wakes, log))
  const users = dependentsOf(component.body, lever?.results ?? resultsOf(group))
  const bystanders = bystandersOf(group, wakes, users, evidence).filter(credits.isOpen)
  const spared = credits.sparedWith(bystanders, credits.isOpen)
  const dragged = countOf(wakes.flatMap((wake) => evidence.outcomes.following(wake).filter(onlyCameDown)))
  if (countOf(spared) * 2 < dragged) return

  const line = lineIn(component, lever?.at ?? hook?.via.at)
  const isState = isOwnState(group)
  const name =
    isState && cause.names.length && hook?.via.hook === hook?.name ? listNames(cause.names) : undefined
  const subject =
    name ?? (lever?.name ? codeSpan(lever.name) : hook || !isState ? codeOfSubscription(group) : 'a state')
  const used = codeOfUsers(group, users)
  const heads = joined([...new Set(bystanders.map((one) => codeOfComponent(one.component)))].slice(0, 3))
  const what = name ? `${name} and` : isState && !hook ? 'that state and' : 'that call and'
  const provides = component.body?.elements.some(
    ({ tag, props }) =>
      /^[A-Z]/.test(tag) && /Provider$|Context$/.test(tag) && props.some((prop) => usesAny(prop, users)),
  )
  const others = otherCallsIn(wakes)
  const move = provides
    ? `move ${what} its provider into a component of their own that takes \`children\``
    : `move ${what} what uses it into a component of their own`
  const cure = {
    ...line,
    key: keyOf('state-too-high', group.key),
    fault: 'state-too-high',
    names: name ? cause.names : [lever?.name ?? hook?.via.hook ?? ''].filter(Boolean),
    seen:
      `${subject} lives in ${codeOfLine(line)}, so each change of it also renders ${heads}. ` +
      `That was ${counted(countOf(spared), 'render')} in ${counted(countOf(wakes), 'update')}, none of which changed the page` +
      (used && `. It is used only by ${used}`),
    remedy: `${lever?.remedy ?? move}, and leave ${heads} outside it${others && `. Move ${others} with it`}`,
    unsure: true,
  }
  const peak = Math.max(...weighCommits(spared))
  if (peak >= COSTLY_RENDERS) credits.give(cure, spared, new Set(bystanders))
}

/** A library's inner components count for little, or one text field would be enough. */
function weighCommits(renders: readonly LoggedRender[]): number[] {
  const weights = new Map<object, number>()
  for (const { commit, component, parent } of renders)
    weights.set(
      commit,
      (weights.get(commit) ?? 0) + (component.library && parent?.component.library ? 0.1 : 1),
    )
  return [0, ...weights.values()]
}

export const stateTooHigh: Rule = {
  id: 'state-too-high',
  title: 'State sits too high',
  find: (evidence) => eachInSteps(evidence.groups, (group) => judge(group, evidence)),
}
