import { standInDoor } from './door.ts'
import { cannot, type Writer } from './driver.ts'
import { createForeignStore, type ForeignStore } from './foreign-store.ts'
import { attempt, type Action } from './options.ts'
import { tools } from './tools/index.ts'
import { actionOf } from './tools/writers.ts'
import { zustandActions } from './tools/zustand-writer.ts'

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
  if (standInDoor()?.adopt(name, store)) return () => {}

  const writable: Writable = store
  const { getState, dispatch } = writable
  const read = (): unknown => getState.call(store)
  let writing = false
  let action: Action | undefined
  const quietly = (write: () => unknown): void => {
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
            : quietly(() => dispatch?.({ type: '@@storelens/jump' })),
        dispatch: (type, args) => writable.dispatch?.(actionOf(type, args)),
      }
    : writable.setState
      ? {
          ...zustandActions(read),
          write: (state) => quietly(() => writable.setState?.(state, true)),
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
  foreign.equip(tools)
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
      attempt(() =>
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
    attempt(() => foreign.part.travel())
    if (isRedux) Object.assign(store, { getState, dispatch })
    unsubscribe()
    foreign.dispose()
  }
}
