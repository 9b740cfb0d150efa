import type { Hook } from '../../../react/fiber.ts'
import { isStoreHook } from '../../../react/hooks.ts'
import { fieldOf, isRecord } from '../../../values/read.ts'
import { dependenciesOf, hasFunctions } from '../../finder/shapes.ts'
import { followSnapshots, type SnapshotSource } from '../../finder/subscribed-store.ts'
import type { FindableLibrary, StoreUse } from '../../finder/types.ts'
import { quietly } from '../../../agent/quietly.ts'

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

const KEYS_IN_NAME = 3

/** The name under which `persist` stores it, or else the first keys of its first state, as `{items, coupon}`. */
function nameOf({ api, getInitialState }: SnapshotSource, state: unknown): string {
  const getOptions = fieldOf(fieldOf(api, 'persist'), 'getOptions')
  const stored = typeof getOptions === 'function' && fieldOf(quietly(getOptions as () => unknown), 'name')
  if (stored && typeof stored === 'string') return stored
  const first = quietly(() => getInitialState?.()) ?? state
  const keys = isRecord(first)
    ? Object.keys(first).filter(
        (key) => /^[a-z$][\w$]*$/i.test(key) && typeof fieldOf(first, key) !== 'function',
      )
    : []
  const named = [...keys.slice(0, KEYS_IN_NAME), ...(keys.length > KEYS_IN_NAME ? ['…'] : [])]
  return keys.length ? `{${named.join(', ')}}` : 'zustand'
}

/** By `subscribe`, so that the rows of a long list share one. */
const zustandStores = new WeakMap<object, StoreUse>()

function inHook(hook: Hook, before: Hook | undefined): StoreUse | undefined {
  if (!isStoreHook(hook)) return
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
  else if (dependencies.length === 4 && hasCode(first, GIVES_VARIABLE)) {
    // Before 4.5 there is no `getInitialState`, and `getState` takes its place.
    const hasInitial = second !== first && hasCode(second, GIVES_VARIABLE)
    store = { getState: first, getInitialState: hasInitial ? second : undefined }
  } else if (hasCode(hook.queue!.getSnapshot, SELECTS_STATE)) store = {}
  else return
  const source = { ...store, subscribe } as SnapshotSource
  const use: StoreUse = {
    store: subscribe,
    follow: (context) => followSnapshots({ library: 'zustand', action: 'setState', nameOf }, source, context),
  }
  zustandStores.set(subscribe, use)
  return use
}

export const zustand: FindableLibrary = { name: 'zustand', inHook }
