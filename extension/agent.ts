// The agent's code, which the relay adds to a page once it has a store, or a panel has asked.
import { findStandIn } from '../bridge/page/stores/redux-devtools/stand-in-api.ts'
import { tools } from '../bridge/page/stores/agent-tools.ts'
import { launchAgent } from '../bridge/page/agent/launch.ts'
import { LOADED_EVENT } from '../bridge/protocol/lifecycle.ts'
import { dispatchOnWindow } from '../bridge/protocol/window-events.ts'

findStandIn()?.equip(tools)
dispatchOnWindow(new CustomEvent(LOADED_EVENT, { detail: launchAgent }))
