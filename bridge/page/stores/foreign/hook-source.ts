import type { HookFacts, SelectorReads } from '../../../../library/probe/foreign.ts'
import { fieldOf } from '../../values/read.ts'
import { dependenciesOf } from '../finder/shapes.ts'

export type Selector = (state: unknown) => unknown

export const UNKNOWN_READS: SelectorReads = { paths: [[]], exact: false }

/** The store object that an app holds, or as much of it as a hook shows. */
export interface Handle {
  getState(): unknown
  subscribe?: unknown
}

const isFunction = (value: unknown): value is () => unknown => typeof value === 'function'

/** The store and the selector behind a hook, read from the dependencies of the memo that comes before it. */
export function sourceOf({ before, connectedTo }: HookFacts): { handle?: Handle; selector?: Selector } {
  if (connectedTo) return { handle: connectedTo as Handle }
  // The hook before may be a state of the app's, and a dependency anything.
  const dependencies = dependenciesOf(before)
  const memo = dependencies.length && fieldOf(before, 0)
  const [first, second, third] = dependencies
  // zustand 5: useCallback(…, [api, selector])
  if (
    dependencies.length === 2 &&
    isFunction(memo) &&
    isFunction(second) &&
    isFunction(fieldOf(first, 'getState'))
  ) {
    return { handle: first as Handle, selector: second }
  }
  // react-redux, zustand 4 and zustand/traditional: useMemo(…, [getState, getServerState, selector, isEqual])
  if (
    dependencies.length === 4 &&
    Array.isArray(memo) &&
    [fieldOf(memo, 0), first, third].every(isFunction)
  ) {
    return { handle: { getState: first as () => unknown }, selector: third as Selector }
  }
  return {}
}
