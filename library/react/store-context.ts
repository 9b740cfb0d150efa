import { createContext, createElement, useContext, type ReactElement, type ReactNode } from 'react'
import { onCore } from '../core/internal.ts'
import { keepingHotState } from './hot-provider.ts'
import { useSetupFor } from './use-setup.ts'

/** What `createStoreContext` returns. */
export interface StoreContext<Props, Instance> {
  /** Makes an instance from its props, which ends when it unmounts. */
  Provider(this: void, props: Props & { children?: ReactNode }): ReactElement
  /** The instance of the nearest Provider. */
  useInstance(this: void): Instance
}

function hiddenFromGetStore<Instance>(factory: () => Instance): Instance {
  const stopHearing = onCore((core) => (core.hidden = true))
  try {
    return factory()
  } finally {
    stopHearing()
  }
}

/**
 * One store for each request or subtree. The Provider's props go to the factory, live, as in `useSetup`.
 *
 * @example
 * const Session = createStoreContext(({ user }: { user: string }) => createStore('session', { state: { user } }))
 * const user = useStore(Session.useInstance(), 'user')
 */
export function createStoreContext<Instance, Props extends object = object>(
  factory: (props: Props) => Instance,
): StoreContext<Props, Instance> {
  const Context = createContext<{ instance: Instance } | undefined>(undefined)
  Context.displayName = 'StoreContext'
  return {
    Provider({ children, ...props }) {
      const setup = (live: object) => {
        const create = (): Instance => hiddenFromGetStore(() => factory(live as Props))
        return {
          instance: process.env.NODE_ENV !== 'production' ? keepingHotState(Context, live, create) : create(),
        }
      }
      // Fast Refresh keeps the hooks of an exported Provider, although it now belongs to another context.
      const value = useSetupFor(Context, setup, props)
      return createElement(Context.Provider, { value }, children)
    },
    useInstance() {
      const value = useContext(Context)
      if (!value) throw new Error("storelens: useInstance was called outside its store context's Provider.")
      return value.instance
    },
  }
}
