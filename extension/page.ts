// Runs in the page's own world, before its first script. It only waits, for a store or for a panel.
import { installStandIn } from '../bridge/adapters/stand-in.ts'
import { awaitAgent } from '../bridge/agent/awaited-agent.ts'
import { findDoor } from '../bridge/agent/door.ts'
import { onAsked } from '../bridge/agent/asked.ts'

const door = findDoor(awaitAgent)
installStandIn(door.attach)
onAsked(door.attach)
