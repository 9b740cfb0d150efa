import { IGNORED, type ForeignStore } from '../../foreign/types.ts'
import { createForeignStore } from '../../foreign/foreign-store.ts'
import { quietly } from '../../../agent/quietly.ts'
import type { Action, Options } from '../../redux-devtools/options.ts'

type Reducer = (state: unknown, action: Action) => unknown
interface ReduxStore {
  getState(): unknown
  dispatch(action: Action): unknown
  subscribe(listener: () => void): () => void
  replaceReducer(reducer: Reducer): void
}
type CreateStore = (reducer: Reducer, ...rest: unknown[]) => ReduxStore
export type Enhancer = (createStore: CreateStore) => CreateStore

/** The states that our own actions put in place. They are kept off the action, which other tools may log. */
const writes = new WeakMap<Action, unknown>()

/**
 * `compose` puts the app's enhancers around ours, and that of the real extension inside it. Jumps put back a state that
 * was kept, so the app's reducer runs once for each of the app's actions and never for ours.
 */
export function enhance(
  options: Options,
  onStore: (store: ForeignStore) => void,
  compose: (ours: Enhancer) => Enhancer,
): Enhancer {
  return (createStore) =>
    (reducer, ...rest) => {
      let foreign: ForeignStore | undefined
      let reduced: Action | undefined
      const wrap =
        (reduce: Reducer): Reducer =>
        (state, action) => {
          const next = writes.has(action)
            ? writes.get(action)
            : reduce(foreign?.part.inPast() ? foreign.present() : state, action)
          reduced = action
          return next
        }
      const ours: Enhancer =
        (create) =>
        (innerReducer, ...innerRest) => {
          const store = create(wrap(innerReducer), ...innerRest)
          const listed = (foreign = createForeignStore(options.name || 'redux', store.getState(), options, {
            library: 'redux',
            keepsPresent: true,
            handle: store,
            read: store.getState,
            writer: ({ actionOf }) => ({
              write(state, lasting, from) {
                const action = { type: `@@storelens/${lasting ? 'edit' : 'jump'}` }
                writes.set(action, state)
                store.dispatch(action)
                // An enhancer or a middleware inside ours has held the action back.
                if (!Object.is(state, from) && Object.is(store.getState(), from)) throw IGNORED
              },
              dispatch: (type, args) => outer.dispatch(actionOf(type, args)),
            }),
          }))
          reduced = undefined
          // As the first subscriber, we hear of each action before one of the app's can dispatch the next.
          store.subscribe(() => {
            const action = reduced
            reduced = undefined
            quietly(() =>
              !action ? listed.catchUp() : writes.has(action) || listed.record(action, store.getState()),
            )
          })
          onStore(listed)
          return { ...store, replaceReducer: (next) => store.replaceReducer(wrap(next)) }
        }
      const outer: ReduxStore = compose(ours)(createStore)(reducer, ...rest)
      return outer
    }
}
