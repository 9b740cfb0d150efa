// Runs in the page's own world, before its first script. It only waits, for a store or for a panel.
import { installStandIn } from '../bridge/page/stores/redux-devtools/stand-in.ts'
import { awaitAgent } from '../bridge/page/agent/awaited-agent.ts'
import { sharedAgent } from '../bridge/page/agent/shared-agent.ts'
import { onAsked } from '../bridge/page/agent/asked.ts'

const shared = sharedAgent(awaitAgent)
installStandIn(shared.attach)
onAsked(shared.attach)
