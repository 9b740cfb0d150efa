import { fieldsOf, isObject } from '../../values/read.ts'
import type { ForeignStore } from './types.ts'
import { actionIn, type Action } from '../redux-devtools/options.ts'
import { quietly } from '../../agent/quietly.ts'
import type { StateReader } from './state-reader.ts'
import { createLazyCopies, type Results } from '../redux-devtools/lazy-copies.ts'
import { safeDiff } from './safe-diff.ts'
import { sanitize, secretsOf } from '../redux-devtools/sanitize.ts'
import { pathsAt } from './paths-at.ts'

export type Views = ReturnType<typeof createViews>

/** Turns one store's states into views, which are sanitised, in types that the panel knows, and always objects. */
export function createViews({ options, registry }: ForeignStore, translate?: (state: unknown) => unknown) {
  const { stateSanitizer, actionSanitizer, predicate, trace } = options
  const statesByView = new WeakMap<object, unknown>()
  const results: Results = new WeakMap()

  function clean<Value>(value: Value, sanitizer: (value: Value) => unknown): unknown {
    const result = sanitize(value, sanitizer, results)
    const values = secretsOf(value, result)
    if (values.length) registry.report?.({ type: 'secret', values })
    return result
  }

  const reader: StateReader = {
    ready: true,
    diff: safeDiff,
    pathsAt,
    viewOf(state, index) {
      let shown = translate ? translate(state) : state
      if (stateSanitizer) shown = clean(shown, (copy) => stateSanitizer(copy, index))
      if (isObject(shown) && shown === state) return shown
      // A sanitiser may give one object for many states.
      const view = !isObject(shown) ? { value: shown } : statesByView.has(shown) ? fieldsOf(shown) : shown
      statesByView.set(view, state)
      return view
    },
    actionOf(sent, index) {
      const action = actionIn(sent)
      if (!actionSanitizer) return action
      const shown = clean(action, (copy) => actionSanitizer(copy, index))
      const fields: Partial<Action> = isObject(shown) ? fieldsOf(shown) : {}
      return { ...fields, type: String(fields.type ?? '(sanitised)') }
    },
  }

  return {
    reader,
    stateOf: (view: object): unknown => (statesByView.has(view) ? statesByView.get(view) : view),

    /** Whether the app's predicate lets an action into the Timeline. One that throws does. */
    passes(sent: unknown, state: unknown): boolean {
      if (!predicate) return true
      const { copy } = createLazyCopies()
      return quietly(() => !!predicate(copy(state), copy(actionIn(sent)))) ?? true
    },

    /** What the app's own `trace` function says, which has to run inside the action. */
    traceOf(sent: unknown): (() => string) | undefined {
      if (typeof trace !== 'function') return
      const stack = quietly(() => String(trace(createLazyCopies().copy(actionIn(sent))) ?? ''))
      return () => stack ?? ''
    },
  }
}
