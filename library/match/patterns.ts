import { compile, describe, type Test } from './compile.ts'
import type {
  AnyPattern,
  IsPattern,
  NotPattern,
  OneOfPattern,
  Pattern,
  RangePattern,
} from './pattern-types.ts'
import { typeOf, type TypeName } from './type-of.ts'

const builtIn = <Type>(expected: string, test: Test): Type => Object.assign(test, { expected }) as Type

/** Matches every value. */
export const any: AnyPattern = /* @__PURE__ */ builtIn('anything', () => true)

/** A pattern for each name that `typeOf` gives: `{ id: is.string }`. */
export const is = /* @__PURE__ */ (() =>
  Object.fromEntries(
    'boolean number bigint string function array date regexp object error symbol null undefined'
      .split(' ')
      .map((name) => [name, builtIn(`type ${name}`, (value) => typeOf(value) === name)]),
  ))() as { readonly [Name in TypeName]: IsPattern<Name> }

/** Matches what any of the patterns matches: `oneOf('DE', 'AT')`. */
export function oneOf<Value, const Patterns extends readonly Pattern<Value>[]>(
  ...patterns: Patterns
): OneOfPattern<Value, Patterns> {
  const checks = patterns.map((pattern) => compile(pattern))
  return builtIn(`one of ${patterns.map(describe).join(', ')}`, (value) => {
    for (const check of checks) if (check(value)) return true
    return false
  })
}

/** Matches what the pattern does not: `{ error: not(null) }`. */
export function not<Value, const Inner extends Pattern<Value>>(pattern: Inner): NotPattern<Value, Inner> {
  const check = compile(pattern)
  return builtIn(`not ${describe(pattern)}`, (value) => !check(value))
}

const INTERVAL = /^\s*([[(])([^,]*),([^,]*)([\])])\s*$/
const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i

/**
 * Matches the numbers in an interval. A square bracket includes its bound, a round one does not, and a side
 * without a bound is endless: `range('[0,10)')`, `range('(0,)')`. A malformed or reversed interval throws.
 */
export function range(interval: string): RangePattern {
  const [, left, from, to, right] = INTERVAL.exec(interval) ?? []
  const bound = (text = '?', round: boolean, endless: number): number =>
    DECIMAL.test(text) ? +text : round && !text.trim() ? endless : NaN
  const low = bound(from, left === '(', -Infinity)
  const high = bound(to, right === ')', Infinity)
  if (!(low <= high)) {
    throw new Error(
      `storelens: ${low > high ? 'reversed' : 'malformed'} interval "${interval}". Write it as "[1,2)" or "(0,)".`,
    )
  }
  const withLow = left === '[' || low === -Infinity
  const withHigh = right === ']' || high === Infinity
  return builtIn(
    `a number in ${interval}`,
    (value) =>
      typeof value === 'number' &&
      (withLow ? value >= low : value > low) &&
      (withHigh ? value <= high : value < high),
  )
}
