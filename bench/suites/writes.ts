import { produce } from 'immer'
import { createStore } from 'storelens'
import { createStore as createZustandStore } from 'zustand'
import { TARGET_ROWS, expectEqual, race, rowCounts, spelt, type Result, type Trial } from '../measure.ts'
import { makeTable, type Row } from '../rows/table.ts'

interface State {
  rows: Row[]
  ticks: number
}

const makeState = (size: number): State => ({ rows: makeTable('array', size) as Row[], ticks: 0 })

function bumpAll(state: State, size: number): void {
  for (let index = 0; index < size; index++) state.rows[index]!.count++
}

function manyWrites(size: number, way: 'sync' | 'async' | 'state' | 'immer'): Trial {
  const store = createStore('rows', {
    state: makeState(size),
    actions: {
      sync() {
        bumpAll(this, size)
      },
      async async() {
        await null
        bumpAll(this, size)
      },
    },
  })
  let produced = makeState(size)
  let runs = 0
  const operations = Math.ceil(50_000 / size)
  return {
    operations,
    async run() {
      for (let done = 0; done < operations; done++, runs++) {
        if (way === 'immer') produced = produce(produced, (draft) => bumpAll(draft, size))
        else await (way === 'state' ? bumpAll(store.state, size) : store.actions[way]())
      }
    },
    check: () =>
      (way === 'immer' ? produced : store.getState()).rows.forEach(({ count }) =>
        expectEqual('count', count, runs),
      ),
  }
}

function unrelatedWrite(library: 'storelens' | 'zustand', subscribers: number): Trial {
  const ours = createStore('rows', { state: makeState(subscribers) })
  const theirs = createZustandStore(() => makeState(subscribers))
  let woken = 0
  for (let index = 0; index < subscribers; index++) {
    const select = (state: State): unknown => state.rows[index]
    if (library === 'storelens') ours.watch(select, () => woken++)
    else theirs.subscribe((state, previous) => select(state) !== select(previous) && woken++)
  }
  const operations = library === 'storelens' ? 20_000 : 20
  let ticks = 0
  return {
    operations,
    run() {
      for (let done = 0; done < operations; done++) {
        if (library === 'storelens') ours.set('ticks', ++ticks)
        else theirs.setState({ ticks: ++ticks })
      }
    },
    check() {
      expectEqual('ticks', (library === 'storelens' ? ours : theirs).getState().ticks, ticks)
      expectEqual('subscribers woken', woken, 0)
    },
  }
}

export default async (): Promise<Result[]> => {
  const results = [
    await race(
      'Write to an unrelated key',
      {
        'storelens, 100,000 subscribers': () => unrelatedWrite('storelens', 100_000),
        'storelens, 10,000': () => unrelatedWrite('storelens', 10_000),
        'storelens, 1,000': () => unrelatedWrite('storelens', 1000),
        'zustand, 100,000': () => unrelatedWrite('zustand', 100_000),
        'zustand, 1,000': () => unrelatedWrite('zustand', 1000),
      },
      { limits: { 'storelens, 1,000': 1.2 } },
    ),
  ]
  const ways = { sync: 'in one action', async: 'after an await', state: 'through state' } as const
  for (const size of rowCounts()) {
    for (const way of ['sync', 'async', 'state'] as const) {
      const entrants = { storelens: () => manyWrites(size, way), immer: () => manyWrites(size, 'immer') }
      results.push(
        await race(`${spelt(size)} writes ${ways[way]}`, entrants, {
          limits: size === TARGET_ROWS ? { immer: 2 } : {},
        }),
      )
    }
  }
  return results
}
