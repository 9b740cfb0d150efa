import { keyOf } from '../report/cures.ts'
import { lineIn, lineOfUpdate } from '../report/lines.ts'
import { countOf, eventOf, isUpdate, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { spellPlace } from '../report/source.ts'
import { eachInSteps } from '../report/steps.ts'
import { codeOfSubscription, leversOf, subscriptionOf } from '../report/subscriptions.ts'
import { isOwnState, mainCauseOf, type WakeGroup } from '../report/wakes.ts'
import type { Evidence, Rule } from './rule.ts'
import { codeOfComponent, codeOfPlace, counted, listNames } from './wording.ts'

const LEAST_UPDATES = 4
/** Renders of each update that no other cure spares. */
const COSTLY_UPDATE = 50
/** Updates with no event are a stream if they come at least this often. */
const TICK_MS = 250
const LEAST_TICKS = 10

const STREAMS: [events: RegExp, each: string, remedy: string][] = [
  [
    /^(input|change|key(down|up|press)|beforeinput)$/,
    'each key',
    'keep the text in a small component around the field, and pass it on when the typing pauses; or give the costly part, in memo, a value from useDeferredValue',
  ],
  [
    /^((pointer|mouse|touch)move|drag(over)?)$/,
    'each move',
    'keep the position in the component that moves, or in a ref and a style, and set this only when the gesture ends',
  ],
  [
    /^(scroll|wheel|resize)$/,
    'each step of a scroll or resize',
    'store only what the page needs, such as whether a limit was passed, or set it when the gesture ends',
  ],
  [
    /^async$/,
    'each tick',
    'collect the updates and set them less often, or keep the value in the component that shows it',
  ],
]

function streamOf(wake: LoggedRender, log: RenderLog) {
  const event = eventOf(wake, log) ?? ''
  return STREAMS.find(([events]) => events.test(event))
}

function isSteady(wakes: readonly LoggedRender[]): boolean {
  const gaps = wakes.slice(1).map(({ commit }, at) => commit.time - wakes[at]!.commit.time)
  return countOf(wakes) >= LEAST_TICKS && gaps.filter((gap) => gap > TICK_MS).length * 2 <= gaps.length
}

/** The renders of an update that nothing else would spare, whether or not they changed the page. */
function restOf(wake: LoggedRender, { outcomes, credits }: Evidence): LoggedRender[] {
  return outcomes
    .following(wake)
    .filter((render) => !credits.needs.has(render) && !render.row.causes.some(isUpdate))
}

function judge(setter: string, groups: readonly WakeGroup[], evidence: Evidence): void {
  const { log, credits } = evidence
  const wakes = groups
    .flatMap((group) => group.wakes)
    .filter((wake) => setterOf(wake, log) === setter && !wake.row.deferred && !credits.needs.has(wake))
    .sort((a, b) => a.commit.id - b.commit.id)
  const stream = STREAMS.find(
    (one) => wakes.filter((wake) => streamOf(wake, log) === one).length * 2 > wakes.length,
  )
  if (!stream) return
  const streamed = wakes.filter((wake) => streamOf(wake, log) === stream)
  const firsts = streamed.filter(({ row }, at) => row.trigger !== streamed[at - 1]?.row.trigger)
  const updates = countOf(firsts)
  if (updates < LEAST_UPDATES || (stream[0].test('async') && !isSteady(firsts))) return
  const all = [...new Set(streamed.flatMap((wake) => [wake, ...restOf(wake, evidence)]))]
  if (countOf(all) < COSTLY_UPDATE * updates) return

  const [group] = groups as [WakeGroup]
  const [first] = streamed as [LoggedRender]
  const cause = mainCauseOf(first)!
  const set = lineOfUpdate(log, first, cause)
  const hasSetter = !!log.placeOf(cause.at)?.place
  const line = hasSetter
    ? { ...set, at: log.placeOf(cause.at)!.place, library: null }
    : lineIn(group.component, group.hook?.via.at)
  const lever = leversOf(group)?.slow?.(subscriptionOf(group, streamed, log))
  const what =
    isOwnState(group) || cause.kind === 'store' ? listNames(cause.names) : codeOfSubscription(group)
  // The last update has to happen in any case.
  const last = firsts.at(-1)!
  const spared = all.filter(({ row, weight }) => weight > 1 || row.trigger !== last.row.trigger)
  const cure = {
    ...line,
    key: keyOf('frequent-update', setter),
    fault: 'frequent-update',
    names: cause.names,
    seen:
      `${what} is updated at ${stream[1]}${hasSetter ? `, by ${codeOfPlace(line.at!)}` : ''}. ` +
      `Each of ${counted(updates, 'update')} rendered about ${counted(Math.round(countOf(all) / updates), 'component')}, from ${codeOfComponent(first.component)} down`,
    remedy: lever?.remedy ?? stream[2],
    unsure: true,
  }
  if (!line.library) credits.give(cure, spared, new Set(streamed))
}

/** A store's setter wakes several components, and is one finding for them all. */
function setterOf(wake: LoggedRender, log: RenderLog): string {
  const cause = mainCauseOf(wake)!
  return (
    spellPlace(log.placeOf(cause.at)?.place) || `${wake.component.id} ${cause.hookIndexes?.[0] ?? cause.hook}`
  )
}

export const frequentUpdate: Rule = {
  id: 'frequent-update',
  title: 'Costly update, too often',
  *find(evidence) {
    const bySetter = new Map<string, Set<WakeGroup>>()
    for (const group of evidence.groups) {
      if (!isUpdate(group.cause) || group.cause.kind === 'self') continue
      yield* eachInSteps(group.wakes, (wake) => {
        if (wake.row.changed === undefined || mainCauseOf(wake)!.effectOf !== undefined) return
        const setter = setterOf(wake, evidence.log)
        bySetter.set(setter, (bySetter.get(setter) ?? new Set<WakeGroup>()).add(group))
      })
    }
    yield* eachInSteps(bySetter, ([setter, groups]) => judge(setter, [...groups], evidence))
  },
}
