import type { Row } from '../../../bridge/protocol/topics.ts'
import { matchesFilter, previewText } from '../../widgets/index.ts'

export type Trace = Row<'matches'>
export type MatcherRow = Row<'matchers'>

/** What a matcher does when no case matches, in a word or two. */
export const fallbackText = (fallback: string): string =>
  fallback === 'otherwise' ? 'otherwise' : fallback === 'throw' ? 'no match, threw' : 'no match'

export const outcomeOf = (trace: Trace): string => trace.winner ?? fallbackText(trace.fallback)

export const callsOf = (matcher: MatcherRow): number =>
  matcher.cases.reduce((sum, { hits }) => sum + hits, matcher.unmatched)

export const neverMatchedOf = (matcher: MatcherRow): number =>
  matcher.cases.filter(({ hits }) => !hits).length

export const filterTraces = (traces: readonly Trace[], filter: string, entry?: number): readonly Trace[] =>
  traces.filter(
    (trace) =>
      (entry === undefined || trace.entry === entry) &&
      (!filter ||
        matchesFilter(filter, trace.name, trace.component, outcomeOf(trace), previewText(trace.input))),
  )

export const filterMatchers = (matchers: readonly MatcherRow[], filter: string): readonly MatcherRow[] =>
  matchers.filter(({ name, cases }) => matchesFilter(filter, name, ...cases.map((one) => one.name)))
