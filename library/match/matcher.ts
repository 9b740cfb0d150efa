import { activeTracker, currentCallId, formatPath } from '../core/internal.ts'
import type { CaseInfo, MatcherPart, Miss } from '../probe/match.ts'
import { register, report } from '../probe/probe.ts'
import { snapshot } from '../probe/snapshot.ts'
import { compile, describe, type Check } from './compile.ts'
import type { CaseTrace, Matcher, Trace } from './matcher-types.ts'

let matches = 0

type Handler = (value: unknown, extra: unknown) => unknown

interface Case extends CaseInfo {
  hits: number
  readonly check: Check
  readonly handler: Handler
}

/**
 * Makes a reusable list of cases. The first case that matches a value wins.
 *
 * @example
 * const shipping = matcher<Parcel, number>('shipping')
 *   .add('letter', { kg: range('(0,0.1]') }, () => 1)
 *   .otherwise(() => 5)
 * shipping.match(parcel)
 */
export function matcher<Input = unknown, Output = unknown, Extra = unknown>(
  name = 'matcher',
): Matcher<Input, Output, Extra> {
  const byName = new Map<string, Case>()
  let ordered: Case[] | undefined
  let added = 0
  let fallback: Handler | null = null
  let exhaustive = false

  const cases = (): Case[] => (ordered ??= [...byName.values()])
  const part = {
    kind: 'matcher',
    name,
    cases,
    fallback: () => (fallback ? 'otherwise' : exhaustive ? 'throw' : 'none'),
    unmatched: 0,
  } satisfies MatcherPart

  const fault = (text: string): Error => new Error(`storelens: matcher "${name}" ${text}.`)

  function checked(handler: unknown): Handler {
    if (typeof handler !== 'function') throw fault(`needs a function as a handler, not ${describe(handler)}`)
    return handler as Handler
  }

  function toCase(args: unknown[]): Case {
    const [name, pattern, handler] = args.length > 2 ? args : [`#${added + 1}`, ...args]
    if (typeof name !== 'string') throw fault(`needs a string as a case's name, not ${describe(name)}`)
    added++
    return { name, pattern, hits: 0, check: compile(pattern), handler: checked(handler) }
  }

  function find(list: Case[], value: unknown, misses?: Miss[]): Case | undefined {
    for (const candidate of list) if (candidate.check(value, misses)) return candidate
  }

  const chained =
    <Args extends unknown[]>(edit: (...args: Args) => void) =>
    (...args: Args): unknown => {
      edit(...args)
      ordered = undefined
      report?.({ type: 'cases', matcher: part })
      return self
    }
  // All are compiled before any is added, so that a bad one leaves the matcher as it was.
  const load = chained((...list: unknown[][]) => list.map(toCase).forEach((one) => byName.set(one.name, one)))
  const unload = chained((...names: string[]) => names.forEach((one) => byName.delete(one)))

  const self = {
    name,
    add: (...args: unknown[]) => load(args),
    load,
    remove: (one: string) => unload(one),
    unload,
    otherwise: chained((handler: unknown) => (fallback = handler === null ? null : checked(handler))),
    exhaustive: chained(() => (exhaustive = true)),
    clear: chained(() => {
      byName.clear()
      fallback = null
    }),

    match(input: unknown, extra: unknown): unknown {
      const list = cases()
      const misses = report && []
      const winner = find(list, input, misses)
      let serial: number | undefined
      // A selector runs a second time to learn what it reads, which is no match of the app's.
      if (activeTracker?.mode !== 'learn') {
        if (winner) winner.hits++
        else part.unmatched++
        if (misses)
          report?.({
            type: 'match',
            matcher: part,
            serial: (serial = ++matches),
            input,
            cases: list,
            misses,
            callId: currentCallId(),
            snapshot,
          })
      }
      const handler = winner ? winner.handler : fallback
      if (!handler && exhaustive) throw fault(`has no case for ${describe(input)}`)
      const result = handler?.(input, extra)
      if (serial) report?.({ type: 'matched', serial, result })
      return result
    },

    explain(input: unknown): Trace {
      const list = cases()
      const misses: Miss[] = []
      const winner = find(list, input, misses)
      const tried = misses.map(({ path, expected, actual }, index): CaseTrace => {
        const reason = `expected ${expected}, got ${describe(actual)}`
        return { name: list[index]!.name, matched: false, path: formatPath(path), reason }
      })
      if (winner) tried.push({ name: winner.name, matched: true })
      return { matched: winner?.name ?? null, cases: tried }
    },
  }
  register(part)
  return self as unknown as Matcher<Input, Output, Extra>
}
