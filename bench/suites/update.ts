import { flushSync } from 'react-dom'
import { TARGET_ROWS, expectEqual, race, rowCounts, spelt, type Result, type Trial } from '../measure.ts'
import { apps, type RowsApp } from '../rows/apps.tsx'
import { mountList } from '../rows/list.tsx'
import { keyOf, type Shape } from '../rows/table.ts'

const LIMITS: Record<Shape, Result['limits']> = {
  array: { zustand: 1 / 3, 'Redux Toolkit': 1 / 6 },
  Map: { zustand: 1 / 2 },
  object: { zustand: 1 },
}

function updateTrial(app: RowsApp, shape: Shape, size: number): Trial {
  const list = mountList(app, shape, size)
  // Enough in each round for its share of garbage collection to fall inside it.
  const operations = Math.min(500, (shape === 'array' ? 3_000_000 : 500_000) / size)
  const counts = new Map<number, number>()
  let index = 0
  return {
    operations,
    run() {
      for (let done = 0; done < operations; done++) {
        index = (index + 7919) % size
        counts.set(index, (counts.get(index) ?? 0) + 1)
        flushSync(() => app.bump(keyOf(shape, index)))
      }
    },
    check: () => counts.forEach((count, at) => expectEqual('row', list.textOf(at), `Row ${at}: ${count}`)),
    end: list.unmount,
  }
}

export default async (): Promise<Result[]> => {
  const results: Result[] = []
  for (const shape of ['array', 'Map', 'object'] as const) {
    for (const size of rowCounts()) {
      const entrants = Object.entries(apps).map(([name, app]) => [
        name,
        () => updateTrial(app(shape, size), shape, size),
      ])
      const work = `Change one row of ${spelt(size)} (${shape}) and commit`
      results.push(
        await race(work, Object.fromEntries(entrants), { limits: size === TARGET_ROWS ? LIMITS[shape] : {} }),
      )
    }
  }
  return results
}
