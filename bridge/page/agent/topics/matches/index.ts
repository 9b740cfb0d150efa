import type { MatcherPart, Miss } from '../../../../../library/probe/match.ts'
import { copyMatch, unlessObject, type KeptMatch } from '../../kept-match.ts'
import type { EventOf, Topic } from '../../types.ts'
import { inRepeatedWork, underStrictMode } from '../../../react/strict-mode.ts'
import { likeness } from '../../../values/likeness.ts'
import { REDACTED } from '../../../values/encoder.ts'
import { BoundedList } from '../../../values/bounded-list.ts'
import { weigh } from '../../../values/weigh.ts'
import { CallStack } from '../../../react/call-stack.ts'
import { rawPlacesOf } from '../../../capture/log/raw-places.ts'
import { ValueCopies } from '../../../capture/value-copies.ts'
import { spell } from './spell-pattern.ts'
import { renderingComponent } from '../../../react/rendering-component.ts'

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
  outcome: Outcome
  stack: CallStack | undefined
}

/** It gets its `result` once the handler has returned. */
interface Outcome {
  result?: unknown
}

type Heard = KeptMatch & { outcome: Outcome }

const weighInput = ({ input }: { input: unknown }, look: boolean): number => weigh(input, look)

export const reportMatches: Topic = (agent) => {
  /** By case, and by matcher where none matched: the hits that were only `StrictMode`'s second run. */
  const repeats = new WeakMap<object, number>()
  const repeatsOf = (counted: object): number => repeats.get(counted) ?? 0

  const matchers = agent.table(
    'matchers',
    () => agent.parts('matcher'),
    (part: MatcherPart) => ({
      name: agent.text(part.name),
      cases: part
        .cases()
        .slice(0, CASES)
        .map((one) => ({
          name: agent.text(one.name),
          pattern: agent.text(spell(agent, one.pattern)),
          hits: one.hits - repeatsOf(one),
        })),
      caseCount: part.cases().length,
      fallback: part.fallback(),
      unmatched: part.unmatched - repeatsOf(part),
    }),
  )

  const traces = agent.log(
    'matches',
    (trace: Trace) => {
      const { matcher, cases, missCount, callId, outcome, stack } = trace
      // First, so that the secrets in the input are known when its parts are encoded.
      const input = agent.encode(trace.input)
      const winner = cases[missCount]
      const component = stack && renderingComponent(stack.text)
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
        result: 'result' in outcome ? agent.encode(outcome.result) : undefined,
        at: stack && rawPlacesOf(agent).ofCall(stack.text),
        component: component && agent.text(component),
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

  /** The outcomes of this synchronous run: those whose handlers are running, by their serials, and those that the log has. */
  const running = new Map<number, Outcome>()
  const uncopied: Outcome[] = []
  let connected = false
  agent.whileConnected(() => {
    connected = true
    return () => void (connected = false)
  })

  /** A result is often an element, which leads to React's fibers. So the log gets a short copy. */
  function copyResults(): void {
    const copies = new ValueCopies(agent.hidesAt)
    for (const outcome of uncopied.splice(0)) {
      if (!('result' in outcome)) continue
      outcome.result = copies.of(
        undefined,
        agent.isAsked() ? outcome.result : unlessObject(outcome.result),
      ).after
    }
  }

  function keep(event: Heard, stack?: CallStack): void {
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
      outcome: event.outcome,
      stack,
    }
    if (callId === undefined) {
      if (isRepeat(trace, event.repeatable)) {
        const counted = cases[trace.missCount] ?? matcher
        return void repeats.set(counted, repeatsOf(counted) + 1)
      }
      unrepeated.add(trace)
    }
    traces.add(trace)
    uncopied.push(trace.outcome)
  }

  let burst = 0
  const waiting = newList<Heard>(BURST, () => traces.countDropped(1))
  function endBurst(): void {
    burst = 0
    try {
      waiting.takeAll().forEach((event) => keep(event))
    } catch {
      // An input that throws when it is looked at. The app must not see that.
    }
    copyResults()
    running.clear()
    unrepeated.takeAll()
  }

  agent.on('match', (event) => {
    matchers.touch(event.matcher)
    if (!burst++) queueMicrotask(endBurst)
    const heard: Heard = { ...event, outcome: {} }
    if (event.serial !== undefined) running.set(event.serial, heard.outcome)
    if (burst <= BURST) keep(heard, connected ? new CallStack() : undefined)
    else waiting.add(heard)
  })
  agent.on('matched', ({ serial, result }) => {
    const outcome = running.get(serial)
    running.delete(serial)
    if (!outcome) return
    agent.learn(result)
    outcome.result = result
  })
  agent.on('cases', ({ matcher }) => matchers.touch(matcher))
  agent.on('created', ({ part }) => part.kind === 'matcher' && matchers.touch(part))
}
