import { findStandIn } from './redux-devtools/stand-in-api.ts'
import { cannot, type ForeignStore, type Writer } from './foreign/types.ts'
import { createForeignStore } from './foreign/foreign-store.ts'
import { quietly } from '../agent/quietly.ts'
import type { Action } from './redux-devtools/options.ts'
import { tools } from './agent-tools.ts'
import { actionOf } from './redux-devtools/json-writer.ts'
import { zustandActions } from './libraries/zustand/writer.ts'

/** A zustand store, a Redux store, or anything else that can be read and subscribed to. */
export interface Inspectable {
  getState(): unknown
  subscribe(listener: () => void): () => void
}

interface Writable extends Inspectable {
  setState?(state: unknown, replace: true): unknown
  dispatch?(action: Action): unknown
  replaceReducer?: unknown
}

/**
 * Shows a zustand store, a Redux store or any readable in the panel, and returns the function that takes it away.
 * A production build shows it only after `startBridge` or `mountPanel`.
 *
 * @example
 * const useCart = create(() => ({ items: [] }))
 * inspect('cart', useCart)
 */
export function inspect(name: string, store: Inspectable): () => void {
  if (
    typeof name !== 'string' ||
    typeof store?.getState !== 'function' ||
    typeof store.subscribe !== 'function'
  ) {
    cannot(
      'inspect takes a name and a store that has getState and subscribe, as in inspect("cart", useCart).',
    )
  }
  // Listed twice, the store would also show what the sanitisers of its middleware hide.
  if (findStandIn()?.adopt(name, store)) return () => {}

  const writable: Writable = store
  const { getState, dispatch } = writable
  const read = (): unknown => getState.call(store)
  let writing = false
  let action: Action | undefined
  const unheard = (write: () => unknown): void => {
    writing = true
    try {
      write()
    } finally {
      writing = false
    }
  }

  const isRedux = !!(dispatch && writable.replaceReducer)
  const writer: Writer | undefined = isRedux
    ? {
        // The reducer is out of reach, so a jump changes only what `getState` gives, and wakes the subscribers.
        write: (_, lasting) =>
          lasting
            ? cannot(`${name} can be edited or reset only if it is made with Redux DevTools' enhancer.`)
            : unheard(() => dispatch?.({ type: '@@storelens/jump' })),
        dispatch: (type, args) => writable.dispatch?.(actionOf(type, args)),
      }
    : writable.setState
      ? {
          ...zustandActions(read),
          write: (state) => unheard(() => writable.setState?.(state, true)),
        }
      : undefined

  const foreign: ForeignStore = createForeignStore(
    name,
    read(),
    { maxAge: Infinity },
    {
      ...(isRedux
        ? { library: 'redux', keepsPresent: true }
        : { library: writable.setState ? 'zustand' : 'readable', read }),
      handle: store,
      invited: true,
      writer: writer && (() => writer),
    },
  )
  foreign.activate(tools)
  if (isRedux) {
    writable.getState = () => (foreign.part.inPast() ? foreign.shown() : read())
    writable.dispatch = (next) => {
      if (typeof next?.type === 'string') action = next
      try {
        return dispatch?.(next)
      } finally {
        // An action that was batched has woken no subscriber yet.
        if (action) hear()
      }
    }
  }
  const hear = (): void => {
    const heard = action
    action = undefined
    const state = read()
    if (!writing && (heard || state !== (isRedux ? foreign.present() : foreign.shown()))) {
      quietly(() =>
        foreign.record(
          heard ?? {
            type: isRedux ? '(dispatched by middleware)' : writable.setState ? 'setState' : 'change',
          },
          state,
        ),
      )
    }
  }
  const unsubscribe = store.subscribe(hear)
  foreign.reach(store)

  let stopped = false
  return () => {
    if (stopped) return
    stopped = true
    quietly(() => foreign.part.travel())
    if (isRedux) Object.assign(store, { getState, dispatch })
    unsubscribe()
    foreign.dispose()
  }
}
