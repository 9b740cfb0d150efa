import type { Probe } from '../../library/probe/types.ts'
import { startAgent } from '../page/agent/agent.ts'
import { connect } from '../protocol/client.ts'
import { LONGEST_LOG } from '../protocol/limits.ts'
import { applyUpdates, type Tables } from '../protocol/tables.ts'
import type { SeenRender } from '../page/capture/seen-render.ts'
import { createRenderLog } from '../page/capture/log/render-log.ts'
import { joinStopwatch } from '../page/time/stopwatch.ts'

/** The recording's own observer hears the stores, so this agent needs no timeline. */
const NO_STORES: Probe = { version: 1, parts: () => [], listen: () => () => {} }

/** Keeps renders in the agent's own log, so that a test's report is made from the same rows as the panel's. */
export function createReportLog() {
  let log!: ReturnType<typeof createRenderLog>
  const agent = startAgent({ topics: [(topic) => void (log = createRenderLog(topic))] })
  agent.open(NO_STORES, { limit: LONGEST_LOG })
  const leaveStopwatch = joinStopwatch()
  let lastRead: Promise<unknown> = Promise.resolve()

  async function read(): Promise<Tables> {
    let tables: Tables = {}
    let news = false
    const take = (updates: Parameters<typeof applyUpdates>[1]): void => {
      tables = applyUpdates(tables, updates)
      news = true
    }
    const client = connect(
      { id: 0, panel: 'record', transport: agent.directLine },
      { snapshot: ({ updates }) => take(updates), batch: take, outdated() {} },
    )
    // The agent sends the batch that is due before any reply.
    while (news) {
      news = false
      await client.request('search', { text: '' })
    }
    client.close()
    const unlisted = log.commits.countUnlisted()
    const status = { id: 1, paused: false, flashing: false, picking: false, guessing: false, unlisted }
    return { ...tables, renderStatus: { rows: [status], omitted: 0 } }
  }

  return {
    add: (renders: readonly SeenRender[]): void => log.commits.add(renders),
    clear: log.clear,
    stop(): void {
      leaveStopwatch()
      log.triggers.stopTiming()
    },
    /** One at a time, because the direct line takes one client. */
    tables: (): Promise<Tables> => (lastRead = lastRead.then(read, read)),
  }
}
