import { probe } from '../../../library/probe/probe.ts'
import type { Probe } from '../../../library/probe/types.ts'
import { ASKED_EVENT } from '../../protocol/lifecycle.ts'
import { listenOnWindow } from '../../protocol/window-events.ts'

let asked = false

/** Whether a panel was open on the tab before this frame had an agent. */
export const wasAsked = (): boolean => asked

/** Starts the agent when a panel asks. The probe is the page script's own, so it opens no store of the app's. */
export function onAsked(attach: (probe: Probe) => void): void {
  listenOnWindow(ASKED_EVENT, () => {
    asked = true
    attach(probe)
  })
}
