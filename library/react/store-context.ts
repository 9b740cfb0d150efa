import { createContext, createElement, useContext, type ReactElement, type ReactNode } from 'react'
import { onCore } from '../core/internal.ts'
import { useSetup } from './use-setup.ts'

/** What `createStoreContext` returns. */
export interface StoreContext<Props, Instance> {
  /** Makes an instance from its props, which ends when it unmounts. */
  Provider(props: Props & { children?: ReactNode }): ReactElement
  /** The instance of the nearest Provider. */
  useInstance(): Instance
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
      const value = useSetup(
        (live) => ({ instance: hiddenFromGetStore(() => factory(live as Props)) }),
        props,
      )
      return createElement(Context.Provider, { value }, children)
    },
    useInstance() {
      const value = useContext(Context)
      if (!value) throw new Error("storelens: useInstance was called outside its store context's Provider.")
      return value.instance
    },
  }
}
