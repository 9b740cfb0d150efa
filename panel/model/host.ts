import { createContext, useContext } from 'react'
import type { Place } from '../../bridge/analysis/places/types.ts'

/** What the place where the panel runs can do for it. */
export interface Host {
  embedded?: boolean
  /** Runs an expression in a frame with the console's functions, such as `inspect`. DevTools only. */
  evaluate?: (expression: string, frame: number) => void
  /** Shows a place in Sources, and says whether it could. `script` is the same place in the page's script. */
  openSource?: (place: Place, script: Place | undefined) => Promise<boolean>
}

export const HostContext = createContext<Host>({})
export const useHost = (): Host => useContext(HostContext)
