import type { Narrow, WithoutAll } from './narrow-types.ts'
import type { List, Pattern } from './pattern-types.ts'

/** One case that `explain` tried. */
export type CaseTrace =
  | { name: string; matched: true; path?: undefined; reason?: undefined }
  | {
      name: string
      matched: false
      /** Where in the value the case failed, spelt `to.country`. The value itself is `''`. */
      path: string
      reason: string
    }

/** What `explain` returns. */
export interface Trace {
  /** The winner's name, or `null` when no case matched. An unnamed case is called `#1`, `#2` and so on. */
  matched: string | null
  /** The cases that were tried, in order. */
  cases: CaseTrace[]
}

type Handler<Value, Extra, Output> = (value: Value, extra: Extra) => Output

/** A misspelt key beside a right one passes as a pattern, but leaves nothing that it could match. */
type CaseHandler<Value, Extra, Output> = Handler<Value, Extra, Output> &
  ([Value] extends [never] ? { 'storelens: this pattern can never match': true } : unknown)

// What is left can take the compiler long to work out, so only a call of `exhaustive` asks for it.
type NothingLeft<Left> = [Left] extends [never] ? unknown : { 'storelens: no case for': Left }

type CaseArguments<Input, Extra, Output> =
  | readonly [name: string, pattern: Pattern<Input>, handler: Handler<Input, Extra, Output>]
  | readonly [pattern: Pattern<Input>, handler: Handler<Input, Extra, Output>]

/**
 * A list of cases. The methods that change it return the same matcher, with a type that follows the change:
 * `Covered` lists the patterns so far, and `NoMatch` is what `match` gives when none fits.
 */
export interface Matcher<
  Input = unknown,
  Output = unknown,
  Extra = unknown,
  out Covered extends List = List,
  NoMatch = undefined,
> {
  readonly name: string
  /** Adds a case at the end, or replaces the case of that name in its place. */
  add<const P extends Pattern<Input>, Needs extends Extra = Extra>(
    name: string,
    pattern: P,
    handler: CaseHandler<NoInfer<Narrow<Input, P>>, Needs, Output>,
  ): Matcher<Input, Output, Needs, readonly [P, ...Covered], NoMatch>
  /** Adds an unnamed case at the end. */
  add<const P extends Pattern<Input>, Needs extends Extra = Extra>(
    pattern: P,
    handler: CaseHandler<NoInfer<Narrow<Input, P>>, Needs, Output>,
  ): Matcher<Input, Output, Needs, readonly [P, ...Covered], NoMatch>
  /** Adds several cases, each given as the arguments of an `add`. If one is bad, none is added. */
  load(...cases: CaseArguments<Input, Extra, Output>[]): Matcher<Input, Output, Extra, Covered, NoMatch>
  /** Removes the case of that name, if there is one. */
  remove(name: string): Matcher<Input, Output, Extra, List, NoMatch>
  /** Removes several cases by name. */
  unload(...names: string[]): Matcher<Input, Output, Extra, List, NoMatch>
  /** Sets the handler for a value that no case matches. */
  otherwise<Needs extends Extra = Extra>(
    handler: Handler<Input, Needs, Output>,
  ): Matcher<Input, Output, Needs, Covered, never>
  /** Removes the fallback. */
  otherwise(handler: null): Matcher<Input, Output, Extra, Covered>
  /** Removes every case and the fallback. */
  clear(): Matcher<Input, Output, Extra>
  /** Does not compile while a member of a union has no case, and makes `match` throw when nothing matches. */
  exhaustive(this: NothingLeft<WithoutAll<Input, Covered>>): Matcher<Input, Output, Extra, Covered, never>
  /** Runs the handler of the first case that matches, and passes `extra` on to it. */
  match(value: Input, ...extra: undefined extends Extra ? [extra?: Extra] : [extra: Extra]): Output | NoMatch
  /** Says which case would win and why each one before it fails. It runs no handler. */
  explain(value: Input): Trace
}
