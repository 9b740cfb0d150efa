import { kindOf, type Keys } from '../../../../library/probe/data.ts'
import type { MatcherPart, Miss } from '../../../../library/probe/match.ts'
import { copyMatch, type KeptMatch } from '../kept-match.ts'
import type { Agent, EventOf, Topic } from '../types.ts'
import { inRepeatedWork, underStrictMode } from '../../react/strict-mode.ts'
import { likeness } from '../../values/likeness.ts'
import { REDACTED } from '../../values/encoder.ts'
import { BoundedList } from '../../values/bounded-list.ts'
import { weigh } from '../../values/weigh.ts'

/** Cases in one matcher's row, and misses in one trace. */
const CASES = 200
/** Of one synchronous run, this many of the first traces are kept, and as many of the last. The hits count all. */
const BURST = 500
/** Inputs that a match is compared with, to tell whether it is a repeat. */
const COMPARED = 100

interface Trace extends Pick<EventOf<'match'>, 'matcher' | 'input' | 'cases' | 'misses' | 'callId'> {
  id: number
  time: number
  missCount: number
  fallback: string
}

/** A pattern much as the app wrote it. */
function spell(agent: Agent, pattern: unknown, path: Keys = []): string {
  if (agent.hides({ path })) return REDACTED.text
  if (typeof pattern === 'string') return `"${pattern}"`
  if (typeof pattern === 'function') return (pattern as { expected?: string }).expected ?? 'a predicate'
  if (typeof pattern === 'symbol') return pattern.description ?? ''
  const inner = (child: unknown, key: unknown): string => spell(agent, child, [...path, key])
  if (Array.isArray(pattern)) return `[${pattern.map(inner).join(', ')}]`
  if (Object(pattern) !== pattern || pattern instanceof RegExp || pattern instanceof Date)
    return String(pattern)
  if (!kindOf(pattern)) return 'one instance'
  const fields = Object.entries(pattern as object).map(([key, child]) => `${key}: ${inner(child, key)}`)
  return `{ ${fields.join(', ')} }`
}

const weighInput = ({ input }: { input: unknown }, look: boolean): number => weigh(input, look)

export const reportMatches: Topic = (agent) => {
  const matchers = agent.table(
    'matchers',
    () => agent.parts('matcher'),
    (part: MatcherPart) => ({
      name: agent.text(part.name),
      cases: part
        .cases()
        .slice(0, CASES)
        .map(({ name, pattern, hits }) => ({
          name: agent.text(name),
          pattern: agent.text(spell(agent, pattern)),
          hits,
        })),
      caseCount: part.cases().length,
      fallback: part.fallback(),
      unmatched: part.unmatched,
    }),
  )

  const traces = agent.log(
    'matches',
    (trace: Trace) => {
      const { matcher, cases, missCount, callId } = trace
      // First, so that the secrets in the input are known when its parts are encoded.
      const input = agent.encode(trace.input)
      const winner = cases[missCount]
      const toRow = ({ path, expected, actual }: Miss, index: number) => {
        // What was expected of a hidden value says something about it too.
        const hidden = agent.hides({ path }) || agent.hidesAt(trace.input, path)
        return {
          name: agent.text(cases[index]!.name),
          path: agent.path(path),
          expected: hidden ? REDACTED.text : agent.text(expected),
          actual: hidden ? REDACTED : agent.encode(actual),
        }
      }
      return {
        time: trace.time,
        matcher: agent.idOf(matcher),
        name: agent.text(matcher.name),
        input,
        winner: winner ? agent.text(winner.name) : null,
        fallback: trace.fallback,
        misses: trace.misses.map(toRow),
        missCount,
        entry: callId === undefined ? undefined : agent.entryOf(callId),
      }
    },
    weighInput,
  )

  const newList = <Item extends { input: unknown }>(length: number, onDrop?: () => void) =>
    new BoundedList<Item>({ length: () => length, isAsked: agent.isAsked, weigh: weighInput, onDrop })

  /** The traces of this synchronous run that `StrictMode` has not repeated. */
  const unrepeated = newList<Trace>(2 * BURST)

  function isRepeat({ matcher, input, missCount }: Trace, repeatable: boolean | undefined): boolean {
    const alike = unrepeated.items.filter(
      (trace) => trace.matcher === matcher && trace.missCount === missCount,
    )
    if (!alike.length || !(repeatable ?? underStrictMode())) return false
    const first = alike.slice(-COMPARED).findLast((trace) => likeness(trace.input, input))
    if (!first || !(repeatable ?? inRepeatedWork())) return false
    unrepeated.removeAt(unrepeated.items.indexOf(first))
    return true
  }

  function keep(event: KeptMatch): void {
    const kept = copyMatch({ ...event, misses: event.misses.slice(0, CASES) }, agent.isAsked())
    const { matcher, input, cases, misses, callId } = kept
    const trace: Trace = {
      id: agent.nextId(),
      time: agent.now(),
      matcher,
      input,
      cases,
      misses,
      missCount: event.misses.length,
      fallback: matcher.fallback(),
      callId,
    }
    if (callId === undefined) {
      if (isRepeat(trace, event.repeatable)) return
      unrepeated.add(trace)
    }
    traces.add(trace)
  }

  let burst = 0
  const waiting = newList<EventOf<'match'>>(BURST, () => traces.countDropped(1))
  function endBurst(): void {
    burst = 0
    try {
      waiting.takeAll().forEach(keep)
    } catch {
      // An input that throws when it is looked at. The app must not see that.
    }
    unrepeated.takeAll()
  }

  agent.on('match', (event) => {
    matchers.touch(event.matcher)
    if (!burst++) queueMicrotask(endBurst)
    if (burst <= BURST) keep(event)
    else waiting.add(event)
  })
  agent.on('cases', ({ matcher }) => matchers.touch(matcher))
  agent.on('created', ({ part }) => part.kind === 'matcher' && matchers.touch(part))
}
