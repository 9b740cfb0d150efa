import type { Agent } from '../../agent/types.ts'
import { createCommitLog } from './commit-log.ts'
import { createRanking } from './ranking.ts'
import { rawPlacesOf } from './raw-places.ts'
import { createTriggerLog } from './trigger-log.ts'

/** The tables that a report is made from. */
export function createRenderLog(agent: Agent) {
  const places = rawPlacesOf(agent)
  const triggers = createTriggerLog(agent, places)
  const ranking = createRanking(agent, places)
  const commits = createCommitLog(agent, ranking, places, triggers)
  return {
    triggers,
    ranking,
    commits,
    clear(): void {
      commits.clear()
      triggers.clear()
      ranking.clear()
    },
  }
}
