import { array, boolean, count, object, optional } from './shape.ts'

export const adaptersTables = {
  /**
   * The switch of the stand-in for Redux DevTools: one row, and only under the extension. `enabled` is the
   * setting, and `active` is what it was when the page loaded.
   */
  standIn: object({ id: count, enabled: boolean, active: boolean }),
}

export const adaptersCommands = {
  /**
   * Lists React's context providers as stores, until it is turned off or the last panel leaves. `skip` has the `source` of
   * each that has turned out to be a library's.
   */
  'contexts.follow': { input: object({ on: boolean, skip: optional(array(count)) }), writes: false },
  'standIn.set': { input: object({ enabled: boolean }), writes: true },
}
