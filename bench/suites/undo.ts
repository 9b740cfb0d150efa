import { createStore } from 'storelens'
import { undoable } from 'storelens/undo'
import { temporal } from 'zundo'
import { createStore as createZustand } from 'zustand/vanilla'
import { expectEqual, heapSize, type Suite } from '../measure.ts'
import { rowsOf, type Row } from '../storage/rows.ts'

const STEPS = 100
const ROUNDS = 5
const BUDGET_KB = 1000

type Entrant = (rows: Row[]) => { removeFirst(): void; undoAll(): void; rows(): Row[] }

const entrants: Record<string, Entrant> = {
  Storelens(rows) {
    const store = createStore('rows', { state: { rows } })
    const steps = undoable(store)
    return {
      removeFirst: () => store.update((state) => state.rows.shift()),
      undoAll: () => steps.jump(0),
      rows: () => store.getState().rows,
    }
  },
  zundo(rows) {
    const store = createZustand(temporal(() => ({ rows })))
    return {
      removeFirst: () => store.setState((state) => ({ rows: state.rows.slice(1) })),
      undoAll: () => store.temporal.getState().undo(STEPS),
      rows: () => store.getState().rows,
    }
  },
}

/** All that the heap has grown by, so it includes the one copy of the list that any immutable store makes. */
async function growth(start: Entrant): Promise<number> {
  const rows = rowsOf(10_000_000)
  const history = start(rows)
  const before = await heapSize()
  for (let step = 0; step < STEPS; step++) history.removeFirst()
  const after = await heapSize()
  expectEqual('the first row after the steps', history.rows()[0], rows[STEPS])
  history.undoAll()
  expectEqual(
    'rows back in their places',
    history.rows().filter((row, index) => row === rows[index]).length,
    rows.length,
  )
  return after - before
}

const suite: Suite = async () => {
  const samples: Record<string, number[]> = {
    Storelens: [],
    zundo: [],
    budget: Array(ROUNDS).fill(BUDGET_KB),
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, start] of Object.entries(entrants)) samples[name]!.push(await growth(start))
  }
  const work = 'Memory that 100 undo steps add to a 10 MB state, each removing the first of 100,000 rows'
  return [{ work, unit: 'kB', samples, limits: { budget: 1 } }]
}
export default suite
