/** For each of React's hooks, the results that name the state hooks which it is made of. */
const STATE_RESULTS: Record<string, number[]> = {
  useState: [0],
  useReducer: [0],
  useTransition: [0],
  useOptimistic: [0],
  useActionState: [0, 2],
  useFormState: [0, 2],
}
const STATELESS =
  /^use(|Callback|Context|DebugValue|DeferredValue|Effect|EffectEvent|FormStatus|Id|ImperativeHandle|InsertionEffect|LayoutEffect|Memo|Ref|SyncExternalStore)$/

/** The names of the state hooks behind one call, or `unknown` for a hook that may hide any number. */
export type StatesOfCall = readonly (string | null)[] | 'unknown'

/** `results` are the names in `const [a, b] = hook()`. */
export function callOfReactHook(hook: string, results: readonly (string | null)[]): StatesOfCall {
  if (Object.hasOwn(STATE_RESULTS, hook)) return STATE_RESULTS[hook]!.map((index) => results[index] ?? null)
  return STATELESS.test(hook) ? [] : 'unknown'
}

/**
 * Names a component's `total` state hooks. If its own calls make up the total, its custom hooks have no state.
 * Otherwise only those before the first custom hook, and after the last, have a sure position.
 */
export function nameStates(calls: readonly StatesOfCall[], total: number): (string | null)[] | undefined {
  const namesOf = (some: readonly StatesOfCall[]) => some.flatMap((call) => (call === 'unknown' ? [] : call))
  const own = namesOf(calls)
  let names = own
  if (own.length !== total) {
    if (own.length > total || !calls.includes('unknown')) return
    const before = namesOf(calls.slice(0, calls.indexOf('unknown')))
    const after = namesOf(calls.slice(calls.lastIndexOf('unknown')))
    names = [...before, ...Array<null>(total - before.length - after.length).fill(null), ...after]
  }
  return names.some(Boolean) ? names : undefined
}
