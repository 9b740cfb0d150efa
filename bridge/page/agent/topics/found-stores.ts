import type { Topic } from '../types.ts'
import { createFinder } from '../../stores/finder/finder.ts'

/** Lists the stores that have no middleware, for as long as a panel is open or the app wants its renders recorded. */
export const reportFoundStores: Topic = (agent) => {
  const finder = createFinder({
    stores: () => agent.parts('store'),
    hides: (name) => agent.hides({ path: [name] }),
  })
  let panelOpen = !!agent.backlog?.asked
  // A hidden value of a found store may be a prop in a render that is recorded for a later panel.
  const update = (): void =>
    panelOpen || agent.wantsEarlyRenders() || agent.hasRules() ? finder.start() : finder.stop()

  agent.follow(finder.probe)
  agent.on('created', finder.hear)
  agent.on('disposed', finder.hear)
  agent.onOptions(update)
  agent.onStop(finder.stop)
  agent.whileConnected(() => {
    panelOpen = true
    update()
    return () => {
      panelOpen = false
      update()
    }
  })
}
