import { createContext } from 'react'

/** How cards are drawn. */
export const Display = createContext({ today: '', compact: false })
Display.displayName = 'Display'
