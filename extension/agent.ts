// The agent's code, which the relay adds to a page once it has a store, or a panel has asked.
import { standInDoor } from '../bridge/page/stores/door.ts'
import { tools } from '../bridge/page/stores/tools/index.ts'
import { launchAgent } from '../bridge/page/agent/launch.ts'
import { LOADED_EVENT } from '../bridge/protocol/lifecycle.ts'
import { dispatchOnWindow } from '../bridge/protocol/window-events.ts'

standInDoor()?.equip(tools)
dispatchOnWindow(new CustomEvent(LOADED_EVENT, { detail: launchAgent }))
