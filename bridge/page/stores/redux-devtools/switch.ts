import { quietly } from '../../agent/quietly.ts'

// The page script must know before the app's first line runs, and only the page's own storage answers that soon.
const KEY = 'storelens:redux-devtools'

let active: boolean | undefined

export const isEnabled = (): boolean => quietly(() => localStorage.getItem(KEY)) !== 'off'

/** Whether the stand-in answers during this page load. Storage is read only once an app has asked. */
export const isActive = (): boolean => (active ??= isEnabled())

export function setEnabled(enabled: boolean): void {
  if (enabled) localStorage.removeItem(KEY)
  else localStorage.setItem(KEY, 'off')
}
