// The agent's code, which the relay adds to a page once it has a store, or a panel has asked.
import { launchAgent } from '../bridge/agent/launch.ts'
import { LOADED_EVENT } from '../bridge/protocol/lifecycle.ts'

window.dispatchEvent(new CustomEvent(LOADED_EVENT, { detail: launchAgent }))
