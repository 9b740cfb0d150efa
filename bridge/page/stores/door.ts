import type { Tools } from './driver.ts'
import type { Handle } from './hook-source.ts'

/** How the app's copy of the bridge talks to the stand-in, which lives in the extension's page script. */
export interface StandInDoor {
  /** Whether the stand-in answers during this page load. */
  isActive(): boolean
  /** If the stand-in lists this store already, gives it the name and its handle, and returns true. */
  adopt(name: string, store: Handle): boolean
  /** For the extension's agent script alone, which is of the stand-in's own release. */
  equip(tools: Tools): void
}

export const DOOR = /* @__PURE__ */ Symbol.for('storelens.stand-in')

export const standInDoor = (): StandInDoor | undefined => (globalThis as { [DOOR]?: StandInDoor })[DOOR]
