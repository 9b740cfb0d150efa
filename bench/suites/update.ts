import { flushSync } from 'react-dom'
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
import { apps, type RowsApp } from '../rows/apps.tsx'
import { mountList, type MountedList } from '../rows/list.tsx'
import { keyOf, type Shape } from '../rows/table.ts'

const LIMITS: Record<Shape, Result['limits']> = {
  array: { zustand: 1 / 3, 'Redux Toolkit': 1 / 6 },
  Map: { zustand: 1 / 2 },
  object: { zustand: 1 },
}

/**
 * Each round gets a new app and a new mount. The speed of a library that calls every subscriber depends on the
 * mount: Redux Toolkit's time differs threefold between two of them, and much less within one.
 */
function updateTrial(makeApp: () => RowsApp, shape: Shape, size: number): Trial {
  // Enough in each round for its share of garbage collection to fall inside it.
  const operations = Math.min(500, (shape === 'array' ? 3_000_000 : 500_000) / size)
  const counts = new Map<number, number>()
  let app: RowsApp
  let list: MountedList | undefined
  let index = 0
  function update(times: number): void {
    for (let done = 0; done < times; done++) {
      index = (index + 7919) % size
      counts.set(index, (counts.get(index) ?? 0) + 1)
      flushSync(() => app.bump(keyOf(shape, index)))
    }
  }
  return {
    operations,
    async prepare() {
      list?.unmount()
      counts.clear()
      list = mountList((app = makeApp()), shape, size)
      // Neither the old list's garbage nor the warming up after its collection is timed.
      await heapSize()
      update(operations / 2)
    },
    run: () => update(operations),
    check: () => counts.forEach((count, at) => expectEqual('row', list!.textOf(at), `Row ${at}: ${count}`)),
    end: () => list?.unmount(),
  }
}

export default async (): Promise<Result[]> => {
  const results: Result[] = []
  for (const shape of ['array', 'Map', 'object'] as const) {
    for (const size of rowCounts()) {
      const entrants = Object.entries(apps).map(([name, app]) => [
        name,
        () => updateTrial(() => app(shape, size), shape, size),
      ])
      const work = `Change one row of ${spelt(size)} (${shape}) and commit`
      results.push(
        await race(work, Object.fromEntries(entrants), { limits: size === TARGET_ROWS ? LIMITS[shape] : {} }),
      )
    }
  }
  return results
}
