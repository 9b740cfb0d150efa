import { createContext } from 'react'
import { dayFromNow } from '../stores/card.ts'

export const today = dayFromNow(0)

/** How cards are drawn. */
export const Display = createContext({ today, compact: false })
Display.displayName = 'Display'
