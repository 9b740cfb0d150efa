import { flushSync } from 'react-dom'
import { startBridge } from 'storelens/bridge'
import { TARGET_ROWS, expectEqual, race, rowCounts, spelt, type Result, type Trial } from '../measure.ts'
import { apps } from '../rows/apps.tsx'
import { mountList, type MountedList } from '../rows/list.tsx'

/** More than the log keeps, so that the timed updates also pay for letting go of old entries. */
const WARM_UP = 600
const UPDATES = 1500

/** The agent serves the whole page, so each round starts its own, before the list's root exists. */
function updateTrial(size: number, withAgent: boolean): Trial {
  let stopBridge: (() => void) | undefined
  let list: MountedList
  let update: (times: number) => void
  return {
    operations: UPDATES,
    prepare() {
      if (withAgent) stopBridge = startBridge()
      const app = apps.storelens('array', size)
      list = mountList(app, 'array', size)
      update = (times) => {
        for (let done = 0; done < times; done++) flushSync(() => app.bump((done * 7919) % size))
      }
      update(WARM_UP)
    },
    run: () => update(UPDATES),
    check() {
      const expected = Math.ceil(WARM_UP / size) + Math.ceil(UPDATES / size)
      expectEqual('row', list.textOf(0), `Row 0: ${expected}`)
      list.unmount()
      stopBridge?.()
    },
  }
}

export default async (): Promise<Result[]> => {
  const results: Result[] = []
  for (const size of rowCounts()) {
    const entrants = {
      'agent, panel closed': () => updateTrial(size, true),
      'no agent': () => updateTrial(size, false),
    }
    const limits: Result['limits'] = size === TARGET_ROWS ? { 'no agent': 1.1 } : {}
    results.push(await race(`Change one row of ${spelt(size)} and commit`, entrants, { limits }))
  }
  return results
}
