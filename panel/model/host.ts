import { createContext, useContext } from 'react'

/** What the place where the panel runs can do for it. */
export interface Host {
  embedded?: boolean
  /** Runs an expression in the inspected page with the console's functions, such as `inspect`. DevTools only. */
  evaluate?: (expression: string) => void
}

export const HostContext = createContext<Host>({})
export const useHost = (): Host => useContext(HostContext)
