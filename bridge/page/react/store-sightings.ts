import { firstHook, PROVIDER, type Fiber, type Hook } from './fiber.ts'
import { isStoreHook, readAtomHook, type StoreHook } from './hooks.ts'
import { fieldOf, isObject } from '../values/read.ts'

/** As much of a zustand or Redux store as its users show. */
export interface SnapshotSource {
  subscribe(listener: (state?: unknown, previous?: unknown) => void): () => void
  /** Missing in the first releases of zustand 5, where only a listener is told the state. */
  getState?(): unknown
  getInitialState?(): unknown
  /** The object that the app holds. */
  api?: object
}

/** A use of another library's store. `source` is the same object for all uses of one store. */
export type Sighting =
  | { library: 'zustand' | 'redux'; source: object; store: SnapshotSource }
  | { library: 'tanstack-query'; source: object }
  | { library: 'jotai'; source: object; hook: StoreHook }

const hasFunctions = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof fieldOf(value, name) === 'function')

/** Whether a value's class, or the one above it, has these methods. */
export function hasMethods(value: unknown, ...names: string[]): boolean {
  const prototype: unknown = isObject(value) && Object.getPrototypeOf(value)
  return (
    isObject(prototype) &&
    [prototype, Object.getPrototypeOf(prototype)].some((each) => hasFunctions(each, ...names))
  )
}

/** The dependencies of a `useMemo` or `useCallback`, from its hook's state. */
export const dependenciesOf = (memo: unknown): unknown[] => {
  const dependencies = Array.isArray(memo) && fieldOf(memo, 1)
  return Array.isArray(dependencies) ? dependencies : []
}

// Where a hook does not show zustand's store object, its functions are known by their code, minified or not. A
// `subscribe` that does no more than this is also one that we can call with no effect on the app.
const ADDS_LISTENER =
  /^(?:function)?\(?([\w$]+)\)?(?:=>)?[({](?:return)?([\w$]+)\.add\(\1\)[;,](?:return)?(?:\(\)=>|function\(\)\{return)\2\.delete\(\1\)[;})]*$/
const WITH_SELECTOR = /\.equalityFn\b.*\.fireImmediately\b/
const GIVES_VARIABLE = /^(?:\(\)=>[\w$]+|function\(\)\{return[\w$]+;?\})$/
const SELECTS_STATE = /^\(\)=>[\w$]+\([\w$]+\.getState\(\)\)$/
const LONGEST_CODE = 1000

function hasCode(value: unknown, ...patterns: RegExp[]): boolean {
  const code = typeof value === 'function' ? Function.prototype.toString.call(value) : ''
  if (code.length > LONGEST_CODE) return false
  const bare = code.replace(/^function\s+[\w$]+/, 'function').replace(/\s/g, '')
  return patterns.some((pattern) => pattern.test(bare))
}

/** By `subscribe`, so that the rows of a long list share one. */
const zustandStores = new WeakMap<object, Sighting>()

function zustandBehind(hook: Hook, before: Hook | undefined): Sighting | undefined {
  // The effect that follows a store hook has `subscribe` as its one dependency.
  const subscribe = (hook.next?.memoizedState as { deps?: unknown[] } | undefined)?.deps?.[0]
  if (typeof subscribe !== 'function' || Symbol.for('storelens.subscription') in subscribe) return
  const known = zustandStores.get(subscribe)
  if (known) return known
  const dependencies = before?.queue ? [] : dependenciesOf(before?.memoizedState)
  const [first, second] = dependencies
  let store: object | undefined
  // zustand 5: useCallback(…, [api, selector])
  if (dependencies.length === 2 && fieldOf(first, 'subscribe') === subscribe) {
    if (!hasFunctions(first, 'getState', 'setState', 'getInitialState')) return
    store = {
      getState: fieldOf(first, 'getState'),
      getInitialState: fieldOf(first, 'getInitialState'),
      api: first,
    }
  } else if (!hasCode(subscribe, ADDS_LISTENER, WITH_SELECTOR)) return
  // zustand 4 and zustand/traditional: useMemo(…, [getState, getInitialState, selector, isEqual])
  else if (dependencies.length === 4 && hasCode(first, GIVES_VARIABLE) && second !== first)
    store = { getState: first, getInitialState: hasCode(second, GIVES_VARIABLE) ? second : undefined }
  else if (hasCode(hook.queue!.getSnapshot, SELECTS_STATE)) store = {}
  else return
  const sighting: Sighting = {
    library: 'zustand',
    source: subscribe,
    store: { ...store, subscribe } as SnapshotSource,
  }
  zustandStores.set(subscribe, sighting)
  return sighting
}

function provided(value: unknown): Sighting | undefined {
  if (hasMethods(value, 'getQueryCache', 'getMutationCache'))
    return { library: 'tanstack-query', source: value as object }
  const api = fieldOf(value, 'store')
  if (!hasFunctions(fieldOf(value, 'subscription'), 'addNestedSub')) return
  if (!hasFunctions(api, 'getState', 'subscribe', 'dispatch')) return
  const redux = api as Required<SnapshotSource>
  const store = { getState: redux.getState, subscribe: redux.subscribe, api: redux }
  return { library: 'redux', source: redux, store }
}

/**
 * Tells of each place in a fiber that can use a store, and of the store that it uses. `user` lasts as long as a hook; of
 * a provider it is either of its two fibers.
 */
export function sightStores(
  fiber: Fiber,
  tell: (user: object, sighting: Sighting | undefined) => void,
): void {
  if (fiber.tag === PROVIDER) return tell(fiber, provided(fieldOf(fiber.memoizedProps, 'value')))
  for (let hook = firstHook(fiber), before: Hook | undefined; hook; before = hook, hook = hook.next) {
    if (!hook.queue) continue
    if (isStoreHook(hook)) tell(hook.queue, zustandBehind(hook, before))
    else {
      const atom = readAtomHook(hook)
      if (atom) tell(hook.queue, { library: 'jotai', source: atom.jotai!.store, hook: atom })
    }
  }
}
