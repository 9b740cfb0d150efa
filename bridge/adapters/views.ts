import type { StateView } from '../agent/foreign.ts'
import { isObject } from '../values/describe.ts'
import { attempt, type Options } from './options.ts'
import { keepIdentities, sanitize } from './sanitize.ts'

class LazyView implements StateView {
  private made: object | undefined

  constructor(
    private readonly state: unknown,
    private readonly make: (state: unknown) => object,
  ) {}

  get value(): object {
    return (this.made ??= this.make(this.state))
  }
}

/** Turns one store's states into views, which are sanitised, in types that the panel knows, and always objects. */
export function createViews(
  { stateSanitizer }: Options,
  translate: ((state: unknown) => unknown) | undefined,
  actionCount: () => number,
) {
  const statesByView = new WeakMap<object, unknown>()

  function make(state: unknown, last?: [state: unknown, view: object]): object {
    let clean = translate ? translate(state) : state
    if (stateSanitizer) clean = sanitize(clean, (raw) => stateSanitizer(raw, actionCount()))
    if (last) clean = attempt(() => keepIdentities(clean, state, last[1], last[0])) ?? clean
    if (isObject(clean) && clean === state) return clean
    // A sanitiser may give one object for many states.
    const view = !isObject(clean) ? { value: clean } : statesByView.has(clean) ? { ...clean } : clean
    statesByView.set(view, state)
    return view
  }

  return {
    make,
    stateOf: (view: object): unknown => (statesByView.has(view) ? statesByView.get(view) : view),
    /** A sanitiser runs at once, because what it removes has to be hidden elsewhere from now on. */
    next: (state: unknown, lastState?: unknown, lastView?: StateView): StateView =>
      stateSanitizer
        ? { value: make(state, lastView && [lastState, lastView.value]) }
        : new LazyView(state, make),
  }
}
