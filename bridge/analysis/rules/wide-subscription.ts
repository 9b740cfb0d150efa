import { codeSpan } from '../../protocol/code-spans.ts'
import { keyOf, type Cure } from '../report/cures.ts'
import { lineIn } from '../report/lines.ts'
import { countOf, eventOf, type LoggedRender } from '../report/renders.ts'
import { eachInSteps, type Steps } from '../report/steps.ts'
import {
  changesIn,
  codeOfChange,
  codeOfSubscription,
  keysReadBy,
  leversOf,
  otherCallsIn,
  subscriptionOf,
} from '../report/subscriptions.ts'
import { isOwnState, mainCauseOf, type WakeGroup } from '../report/wakes.ts'
import { COSTLY_RENDERS, type Evidence, type Rule } from './rule.ts'
import { codeOfLine, counted, listNames } from './wording.ts'

/** A component that reads what changed may show it later, so one or two wakes say nothing. */
const LEAST_WAKES = 3
const GENERAL =
  'subscribe only to what it shows, or move that call into a small component that passes just those values to a memoised one'

const hasSymptom = (wakes: readonly LoggedRender[], fault: string): boolean =>
  wakes.some(({ row }) => row.findings.some((symptom) => symptom.fault === fault))

function isSubscription(group: WakeGroup): boolean {
  const { cause, context, hook } = group
  if (cause.kind === 'context') return !!(context?.library ?? hook?.from)
  // A custom hook whose state a listener sets is a subscription too, such as one to the window's size.
  if (isOwnState(group)) return !!hook && hook.via.hook !== hook.name && !group.call?.setOutsideEffects
  return cause.kind !== 'self' || !!group.from
}

/** As when a form says that it is ready. No narrower subscription spares that. */
function isByHookItself(wake: LoggedRender, { from }: WakeGroup, { log }: Evidence): boolean {
  const { kind, effectOf, at } = mainCauseOf(wake)!
  const isOwnEffect = effectOf !== undefined && log.components.byId(effectOf) === wake.component
  return !!from && kind === 'state' && isOwnEffect && !log.placeOf(at)?.place
}

/** Whether the component reads what changed: `undefined` if the source does not say. */
function readsChange(group: WakeGroup, wakes: readonly LoggedRender[]): boolean | undefined {
  if (group.call?.spread ?? group.ownCall?.spread) return false
  const keys = keysReadBy(group)
  const changes = changesIn(wakes)
  if (!keys || !changes.length) return
  return changes.some((path) => keys.includes(path.split(/[.[\]]/).findLast(Boolean)!))
}

function cureFor(fault: string, group: WakeGroup, wakes: LoggedRender[], spared: number, { log }: Evidence) {
  const { component, hook } = group
  const lever = leversOf(group)?.narrow(subscriptionOf(group, wakes, log))
  // Where the app has written the hook itself, the choice to subscribe is its caller's.
  const at = lever?.at ?? (hook && !hook.from ? hook.via.at : group.at)
  const line = { ...lineIn(lever?.holder ?? component, at), ...(lever?.at && { library: null }) }
  if (line.library && !hasSymptom(wakes, fault)) return
  const [all, vain] = [countOf(group.wakes), countOf(wakes)]
  const name = lever?.name ? codeSpan(lever.name) : codeOfSubscription(group)
  const often = all === vain ? (all === 1 ? 'That' : `All ${all} of those wakes`) : `${vain} of ${all} wakes`
  const others = otherCallsIn(wakes)
  const cure: Cure = {
    ...line,
    key: keyOf(fault, group.key),
    fault,
    names: [lever?.name ?? (hook?.from ? hook.name : hook?.via.hook) ?? group.cause.store ?? ''].filter(
      Boolean,
    ),
    seen:
      `${name} wakes ${codeOfLine(line)} for ${lever?.wakesFor ?? `changes to ${codeOfChange(wakes)}`}. ` +
      `${often} changed nothing on the page, and cost ${counted(spared, 'render')}`,
    remedy: (lever?.remedy ?? GENERAL) + (others && `. Do the same for ${others}`),
    unsure: true,
  }
  return cure
}

/** Finds the subscriptions whose wakes mostly change nothing. `isWanted` picks those of one fault. */
export function* findWide(
  fault: string,
  evidence: Evidence,
  isWanted: (wakes: readonly LoggedRender[]) => boolean,
): Steps<void> {
  const { groups, outcomes, credits } = evidence
  /** A selector or a write that makes a copy has a cure of its own, which is nearer to the update. */
  const hasOwnCure = (wake: LoggedRender): boolean => !credits.isOpen(wake)
  yield* eachInSteps(groups, (group) => {
    if (!isSubscription(group)) return
    const vain = group.wakes.filter((wake) => outcomes.isVain(wake) && !isByHookItself(wake, group, evidence))
    if (countOf(vain) * 2 <= countOf(group.wakes) || !isWanted(vain)) return
    const wakes = vain.filter((wake) => !hasOwnCure(wake) && (!wake.parent || credits.isTaken(wake.parent)))
    if (!wakes.length) return
    const reads = readsChange(group, wakes)
    // Nothing is narrower than a flag that it reads.
    if (reads !== false && wakes.every((wake) => mainCauseOf(wake)!.onlyFlags)) return
    const spared = credits.sparedWith(wakes, isOwnState(group) ? credits.isOpen : undefined)
    const isPlain = reads !== true && hasSymptom(wakes, fault)
    // What happens once, as the page or the component starts, is not worth a change.
    const isRepeated =
      reads === false
        ? countOf(wakes) > 1 || !/^(load|async)$/.test(eventOf(wakes[0]!, evidence.log) ?? '')
        : countOf(wakes) >= LEAST_WAKES
    const isCostly =
      countOf(spared) >= COSTLY_RENDERS &&
      isRepeated &&
      wakes.some((wake) => eventOf(wake, evidence.log) !== 'load')
    if (!isPlain && !isCostly) return
    // The narrower selector also ends the copies that the same call returns.
    const copies = vain.filter((wake) => credits.needs.get(wake)?.cures[0]!.fault === 'fresh-selection')
    const heads = [...new Set([...wakes, ...copies])]
    const all = copies.length ? credits.sparedWith(heads) : spared
    const cure = cureFor(fault, group, heads, countOf(all), evidence)
    if (cure) credits.give(cure, all, new Set(heads))
  })
}

export const isToWholeStore = (wakes: readonly LoggedRender[]): boolean => hasSymptom(wakes, 'whole-store')

export const wideSubscription: Rule = {
  id: 'wide-subscription',
  title: 'Subscription is too wide',
  find: (evidence) => findWide('wide-subscription', evidence, (wakes) => !isToWholeStore(wakes)),
  explain: ({ names: [store = '', , ...paths] }) => ({
    problem: `its subscription to ${codeSpan(store)} is wider than needed, as a change to ${listNames(paths)} left its output the same`,
    remedy: 'select only what it shows',
  }),
}
