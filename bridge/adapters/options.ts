/** An action as Redux DevTools knows it. */
export interface Action {
  type: string
  [field: string]: unknown
}

/** The options of Redux DevTools that have a meaning here. */
export interface Options {
  name?: string
  maxAge?: number
  actionSanitizer?(action: Action, id: number): unknown
  stateSanitizer?(state: unknown, id: number): unknown
  actionsAllowlist?: string | string[]
  actionsDenylist?: string | string[]
  /** The older names of the two lists. */
  actionsWhitelist?: string | string[]
  actionsBlacklist?: string | string[]
  predicate?(state: unknown, action: Action): boolean
  trace?: boolean | ((action: Action) => string | undefined)
  traceLimit?: number
}

const matches = ({ type }: Action, list?: string | string[]): boolean | undefined =>
  list?.length ? [list].flat().some((pattern) => type.match(pattern)) : undefined

/** Whether an action belongs in the Timeline. The lists hold regular expressions, as in Redux DevTools. */
export function isListed(options: Options, action: Action, state: unknown): boolean {
  try {
    return (
      matches(action, options.actionsAllowlist ?? options.actionsWhitelist) !== false &&
      !matches(action, options.actionsDenylist ?? options.actionsBlacklist) &&
      (!options.predicate || !!options.predicate(state, action))
    )
  } catch {
    return true
  }
}

/** The stack of the running action, as a function, because turning it into text is most of its cost. */
export function traceOf({ trace, traceLimit = 10 }: Options, action: Action): (() => string) | undefined {
  if (!trace) return
  if (typeof trace === 'function') {
    const stack = attempt(() => trace(action))
    return () => String(stack ?? '')
  }
  // Our frames and the library's middleware come first, and would use up the engine's usual ten.
  const limit = Error.stackTraceLimit
  Reflect.set(Error, 'stackTraceLimit', traceLimit + 10)
  const error = new Error()
  Reflect.set(Error, 'stackTraceLimit', limit)
  return () =>
    String(error.stack)
      .split('\n')
      .filter((line) => !/^Error$|-extension:/.test(line))
      .join('\n')
}

/** Runs code of the app's that it would not have run without us, so a throw must not reach it. */
export function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run()
  } catch {
    return undefined
  }
}
