// Runs in the page's own world, before its first script. It only waits: no agent runs until there is a store.
import { installStandIn } from '../bridge/adapters/stand-in.ts'
import { findDoor } from '../bridge/agent/door.ts'

installStandIn(findDoor(true).attach)
