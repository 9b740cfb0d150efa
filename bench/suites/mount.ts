import {
  TARGET_ROWS,
  expectEqual,
  heapSize,
  race,
  rowCounts,
  spelt,
  type Result,
  type Trial,
} from '../measure.ts'
import { apps, storelensByPath, type RowsApp } from '../rows/apps.tsx'
import { mountList } from '../rows/list.tsx'

const MEMORY_ROUNDS = 3

function mountTrial(app: RowsApp, size: number): Trial {
  // An app keeps some components mounted. With none, a collection would also drop the engine's optimised code.
  const resident = mountList(app, 'array', 100)
  let last: unknown
  return {
    end: resident.unmount,
    run() {
      const list = mountList(app, 'array', size)
      last = list.textOf(size - 1)
      list.unmount()
    },
    check: () => expectEqual('last row', last, `Row ${size - 1}: 0`),
    // Otherwise each would pay for collecting the tree of the one before.
    prepare: heapSize,
  }
}

/** The state and the mounted list together. */
async function memoryOf(make: () => RowsApp, size: number): Promise<number> {
  const before = await heapSize()
  const list = mountList(make(), 'array', size)
  const used = (await heapSize()) - before
  expectEqual('last row', list.textOf(size - 1), `Row ${size - 1}: 0`)
  list.unmount()
  // React holds the last component that it rendered, and through it the app.
  mountList(apps.useState('array', 100), 'array', 100).unmount()
  return used
}

export default async (): Promise<Result[]> => {
  const results: Result[] = []
  for (const size of rowCounts()) {
    const judged = size === TARGET_ROWS
    const entrants = Object.entries(apps).map(([name, app]) => [
      name,
      () => mountTrial(app('array', size), size),
    ])
    entrants.push(['storelens, by path', () => mountTrial(storelensByPath(size), size)])
    const options = { rounds: size > TARGET_ROWS ? 3 : 11, limits: judged ? { zustand: 1.75 } : undefined }
    results.push(await race(`Mount and unmount ${spelt(size)} rows`, Object.fromEntries(entrants), options))

    const samples: Result['samples'] = {}
    for (let round = 0; round < MEMORY_ROUNDS; round++) {
      for (const [name, app] of Object.entries(apps)) {
        ;(samples[name] ??= []).push(await memoryOf(() => app('array', size), size))
      }
    }
    results.push({
      work: `Memory of ${spelt(size)} mounted rows`,
      unit: 'kB',
      samples,
      limits: judged ? { valtio: 1 } : {},
    })
  }
  return results
}
