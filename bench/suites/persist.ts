import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { persist as zustandPersist } from 'zustand/middleware'
import { createStore as createZustand } from 'zustand/vanilla'
import { expectEqual, race, type Suite, type Trial } from '../measure.ts'
import { rowsOf, type Row } from '../storage/rows.ts'

const CHANGES = 1000
const BYTES = 100_000
const total = (rows: Row[]): number => rows.reduce((sum, row) => sum + row.count, 0)

/** Each change edits one row. The time runs until all is in localStorage, and the check restores from there. */
function trial(
  key: string,
  open: () => { bump(index: number): void; finish(): unknown; rows(): Row[] },
): Trial {
  localStorage.removeItem(key)
  const store = open()
  let made = 0
  return {
    run() {
      for (let index = 0; index < CHANGES; index++, made++) store.bump(index)
      return store.finish()
    },
    check: () => expectEqual('changes in storage', total(open().rows()), made),
    end: () => localStorage.removeItem(key),
  }
}

const withStorelens = (): Trial =>
  trial('storelens:rows', () => {
    const store = createStore('rows', {
      state: { rows: rowsOf(BYTES) },
      actions: {
        bump(index: number) {
          this.rows[index]!.count++
        },
      },
    })
    return { bump: store.actions.bump, finish: persist(store).flush, rows: () => store.getState().rows }
  })

const withZustand = (): Trial =>
  trial('zustand', () => {
    const store = createZustand(zustandPersist(() => ({ rows: rowsOf(BYTES) }), { name: 'zustand' }))
    return {
      bump: (index) =>
        store.setState(({ rows }) => ({
          rows: rows.with(index, { ...rows[index]!, count: rows[index]!.count + 1 }),
        })),
      finish() {},
      rows: () => store.getState().rows,
    }
  })

const suite: Suite = async () => [
  await race(
    'Persist 1,000 changes in a burst to a 100 kB state',
    { Storelens: withStorelens, zustand: withZustand },
    { limits: { zustand: 1 / 10 } },
  ),
]
export default suite
