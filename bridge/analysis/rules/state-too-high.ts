import { codeSpan } from '../../protocol/code-spans.ts'
import type { SourceElement } from '../../protocol/source.ts'
import type { Lever } from '../libraries/library.ts'
import type { KnownComponent } from '../report/components.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn, lineOfElement } from '../report/lines.ts'
import { reallyChanged } from '../report/outcomes.ts'
import { countOf, eventOf, isMount, isUpdate, neighbourOf, type LoggedRender } from '../report/renders.ts'
import { dependentsOf, elementsNamed, usesAny } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import {
  changesIn,
  codeOfChange,
  codeOfSubscription,
  leversOf,
  otherCallsIn,
  subscriptionOf,
} from '../report/subscriptions.ts'
import { isOwnState, mainCauseOf, resultsOf, type WakeGroup } from '../report/wakes.ts'
import { COSTLY_RENDERS, type Evidence, type Rule } from './rule.ts'
import { codeOfComponent, codeOfLine, counted, joined, listNames } from './wording.ts'

const NAMED_USERS = 4

const onlyCameDown = (render: LoggedRender): boolean =>
  !isMount(render) &&
  !render.row.causes.some((cause) => isUpdate(cause) || (cause.kind === 'context' && reallyChanged(cause)))

/** One that reads a rebuilt context would render wherever it stood. */
const onlyFollows = ({ row }: LoggedRender): boolean =>
  row.causes.every(({ kind }) => kind === 'props' || kind === 'parent')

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
    const candidates = element ? [element] : elementsNamed(group.component, component)
    const isUsed = candidates.some((one) => usesAny(one, users) || usesAny({ uses: one.list ?? [] }, users))
    // Where the source has JSX, a child that is not in it comes from some call. With none, a list may be made from the
    // state, and a function may be its setter.
    const mayBeUsed =
      !candidates.length &&
      (!!group.component.body?.elements.length ||
        row.key !== null ||
        row.findings.some(({ fault }) => fault === 'new-function'))
    if (isUsed || mayBeUsed || !outcomes.isVain(child) || !row.findings.length || !onlyFollows(child))
      involved.add(element ?? component)
  }
  return children.filter((child) => !involved.has(elements.get(child) ?? child.component))
}

function codeOfElements(elements: readonly SourceElement[]): string {
  const named = elements
    .slice(0, NAMED_USERS)
    .map(({ tag, line }) => `${codeSpan(`<${tag}>`)} at line ${line}`)
  return joined(elements.length > named.length ? [...named, `${elements.length - named.length} more`] : named)
}

/** The variables that hold what changed: the hook's results, or the keys that changed where those are taken apart. */
function changedResults(group: WakeGroup, wakes: readonly LoggedRender[]): readonly string[] {
  const results = resultsOf(group)
  const all = dependentsOf(group.component.body, results)
  const changes = group.cause.kind === 'context' ? changesIn(wakes) : []
  return changes.length && changes.every((key) => all.has(key)) ? changes : results
}

/** What is too high, in words, and what has to move. */
function describe(group: WakeGroup, wakes: readonly LoggedRender[], lever: Lever | undefined) {
  const { hook, cause } = group
  const call = lever?.name ? codeSpan(lever.name) : codeOfSubscription(group)
  const names = [lever?.name ?? hook?.via.hook ?? ''].filter(Boolean)
  if (cause.kind === 'context' && !group.from) {
    const context = listNames(cause.names)
    const has = hook ? `reads ${context} with ${call}` : `reads ${context}`
    return {
      has,
      change: codeOfChange(wakes),
      moved: 'that call',
      names: [...cause.names, ...changesIn(wakes)],
    }
  }
  if (!isOwnState(group) || hook?.via.hook !== hook?.name)
    return {
      has: hook || lever?.name ? `calls ${call}` : `has ${call}`,
      change: 'it',
      moved: 'that call',
      names,
    }
  const state = cause.names.length ? listNames(cause.names) : undefined
  return {
    has: `holds ${state ?? 'a state'}`,
    change: 'it',
    moved: state ?? 'that state',
    names: cause.names,
  }
}

const providesIt = ({ component }: WakeGroup, users: ReadonlySet<string>): boolean =>
  !!component.body?.elements.some(
    ({ tag, props }) => /Provider$|Context$/.test(tag) && props.some((prop) => usesAny(prop, users)),
  )

function judge(group: WakeGroup, evidence: Evidence): void {
  const { log, credits, outcomes } = evidence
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
  if (!isOwnState(group) && countOf(wakes.filter(outcomes.isVain)) * 2 > countOf(wakes)) return
  const lever = leversOf(group)?.lower?.(subscriptionOf(group, wakes, log))
  const users = dependentsOf(component.body, lever?.results ?? changedResults(group, wakes))
  const bystanders = bystandersOf(group, wakes, users, evidence).filter(credits.isOpen)
  const spared = credits.sparedWith(bystanders, credits.isOpen)
  const dragged = countOf(wakes.flatMap((wake) => outcomes.following(wake).filter(onlyCameDown)))
  if (countOf(spared) * 2 < dragged || heaviestCommit(spared) < COSTLY_RENDERS) return

  const line = lineIn(component, lever?.at ?? hook?.via.at)
  const { has, change, moved, names } = describe(group, wakes, lever)
  const elements = component.body?.elements.filter((element) => usesAny(element, users)) ?? []
  const heads = joined([...new Set(bystanders.map((one) => codeOfComponent(one.component)))].slice(0, 3))
  const others = otherCallsIn(wakes)
  const move = providesIt(group, users)
    ? `move ${moved} and its provider into a component of their own that takes \`children\``
    : `move ${moved} and what uses it into a component of their own`
  const memo = elements.length > NAMED_USERS && credits.needs.get(bystanders[0]!)?.cures[0]!.remedy
  const cure = {
    ...line,
    key: keyOf('state-too-high', group.key),
    fault: 'state-too-high',
    names,
    seen:
      `${codeOfLine(line)} ${has}, so each change of ${change} also renders ${heads}. ` +
      `That was ${counted(countOf(spared), 'render')} in ${counted(countOf(wakes), 'update')}, none of which changed the page` +
      (elements.length ? `. It is used only by ${codeOfElements(elements)}` : ''),
    remedy: [
      `${lever?.remedy ?? move}, and leave ${heads} outside it`,
      others && `Move ${others} with it`,
      memo && `If that is too much to move, ${memo}`,
    ]
      .filter(Boolean)
      .join('. '),
    unsure: true,
  }
  credits.give(cure, spared, new Set(bystanders))
}

/** A library's inner components count for little, or one text field would be enough. */
function heaviestCommit(renders: readonly LoggedRender[]): number {
  const weights = new Map<object, number>()
  for (const { commit, component, parent } of renders)
    weights.set(
      commit,
      (weights.get(commit) ?? 0) + (component.library && parent?.component.library ? 0.1 : 1),
    )
  return [...weights.values()].reduce((most, weight) => Math.max(most, weight), 0)
}

export const stateTooHigh: Rule = {
  id: 'state-too-high',
  title: 'State sits too high',
  find: (evidence) => eachInSteps(evidence.groups, (group) => judge(group, evidence)),
}
