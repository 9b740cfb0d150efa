import { afterEach, beforeEach } from 'vitest'
import { installStandIn } from '../../../bridge/page/stores/redux-devtools/stand-in.ts'
import { tools } from '../../../bridge/page/stores/agent-tools.ts'
import { formatPath } from '../../../library/probe/data.ts'
import { probe } from '../../../library/probe/probe.ts'

// Import this file first: Redux Toolkit reads the globals as it loads.
installStandIn(() => {}, tools)

let events = []
let stop
let asked = true
/** From now on in this test, the extension is merely installed. */
export const leaveUnasked = () => void (asked = false)
beforeEach(() => {
  events = []
  asked = true
  localStorage.clear()
  stop = probe.listen((event) => {
    events.push(event)
    // As an agent does for which somebody has asked.
    if (event.type === 'created' && asked) event.part.lookInside?.(true)
  })
})
afterEach(() => stop())

export const partsNamed = (name) =>
  probe.parts().filter((part) => part.kind === 'store' && part.name === name)
export const storeNamed = (name) => partsNamed(name).at(-1)
export const partOf = (kind, store) =>
  probe.parts().find((part) => part.kind === kind && part.store === store)

/** What the Timeline would list for a store. */
export const timeline = (name) =>
  events
    .filter(
      ({ type, store, change }) =>
        type === 'change' && store.name === name && change.origin !== 'travel' && !change.unlisted,
    )
    .map(({ change, paths }) => ({
      change,
      action: change.action,
      paths: paths.map(formatPath),
      state: change.state,
    }))

export const actionsOf = (name) => timeline(name).map((entry) => entry.action)
export const forgetEvents = () => void (events = [])
