import { flushSync } from 'react-dom'
import { startBridge } from 'storelens/bridge'
import { expectEqual, heapSize, spelt, type Result } from '../measure.ts'
import { apps } from '../rows/apps.tsx'
import { mountList } from '../rows/list.tsx'

const COMMITS = 100_000
const ROWS = 1000

/** By the first tenth of the commits every log is full, so whatever the heap gains after that is a leak. */
async function memoryOverCommits(): Promise<Result> {
  const stop = startBridge({ earlyRenders: true })
  const app = apps.storelens('array', ROWS)
  const list = mountList(app, 'array', ROWS)
  const sizes: number[] = []
  for (let commit = 1; commit <= COMMITS; commit++) {
    flushSync(() => app.bump(commit % ROWS))
    // React's scheduler holds a task for each commit until it gets a turn.
    if (commit % 200 === 0) await new Promise((resolve) => setTimeout(resolve))
    if (commit % (COMMITS / 10) === 0) sizes.push(await heapSize())
  }
  expectEqual('row', list.textOf(0), `Row 0: ${COMMITS / ROWS}`)
  list.unmount()
  stop()
  const [early, late] = [`after ${spelt(COMMITS / 10)}`, `after ${spelt(COMMITS)}`]
  return {
    work: 'The heap while the agent observes commits',
    unit: 'kB',
    samples: { [late]: [sizes.at(-1)!], [early]: [sizes[0]!] },
    limits: { [early]: 1.05 },
  }
}

export default async (): Promise<Result[]> => [await memoryOverCommits()]
