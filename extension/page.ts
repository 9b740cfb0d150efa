// Runs in the page's own world, before its first script. It only waits: the agent's code comes when there is a store.
import { installStandIn } from '../bridge/adapters/stand-in.ts'
import { awaitAgent } from '../bridge/agent/awaited-agent.ts'
import { findDoor } from '../bridge/agent/door.ts'

installStandIn(findDoor(awaitAgent).attach)
