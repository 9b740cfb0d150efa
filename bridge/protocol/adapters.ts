import { boolean, count, object } from './shape.ts'

export const adaptersTables = {
  /**
   * The switch of the stand-in for Redux DevTools: one row, and only under the extension. `enabled` is the
   * setting, and `active` is what it was when the page loaded.
   */
  standIn: object({ id: count, enabled: boolean, active: boolean }),
}

export const adaptersCommands = {
  'standIn.set': { input: object({ enabled: boolean }), writes: true },
}
