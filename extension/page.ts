// Runs in the page's own world, before its first script. It only waits, for a store or for a panel.
import { installStandIn } from '../bridge/page/stores/stand-in.ts'
import { awaitAgent } from '../bridge/page/agent/awaited-agent.ts'
import { findDoor } from '../bridge/page/agent/door.ts'
import { onAsked } from '../bridge/page/agent/asked.ts'

const door = findDoor(awaitAgent)
installStandIn(door.attach)
onAsked(door.attach)
