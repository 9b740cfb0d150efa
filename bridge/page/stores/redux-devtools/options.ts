import { fieldsOf } from '../../values/read.ts'
import { quietly } from '../../agent/quietly.ts'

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
  /** If it is given, all that it does not turn on is off. */
  features?: { jump?: unknown; dispatch?: unknown }
}

/** Libraries send a name, an action, or an action wrapped with its time. This gives a copy, without getters. */
export function actionIn(sent: unknown): Action {
  if (typeof sent !== 'object' || !sent) return { type: String(sent ?? 'update') }
  const fields = quietly(() => fieldsOf(sent)) ?? {}
  const { type, action } = fields
  // NgRx's wrapper has a type of its own.
  return action && (type === undefined || type === 'PERFORM_ACTION')
    ? actionIn(action)
    : { ...fields, type: quietly(() => String(type ?? 'update')) ?? 'update' }
}

const matches = (sent: unknown, list?: string | string[]): boolean | undefined =>
  list?.length
    ? [list].flat().some((pattern) => quietly(() => actionIn(sent).type.match(pattern)))
    : undefined

/** Whether the lists let an action into the Timeline. They hold regular expressions, as in Redux DevTools. */
export const isListed = (options: Options, sent: unknown): boolean =>
  matches(sent, options.actionsAllowlist ?? options.actionsWhitelist) !== false &&
  !matches(sent, options.actionsDenylist ?? options.actionsBlacklist)

/** The stack of the running action, as a function, because turning it into text is most of its cost. */
export function traceOf({ traceLimit = 10 }: Options): () => string {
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
