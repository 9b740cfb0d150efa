import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit'
import { enableMapSet } from 'immer'
import { atom, createStore as createAtomStore, useAtomValue } from 'jotai'
import { observable, runInAction, untracked } from 'mobx'
import { observer } from 'mobx-react-lite'
import { memo, useState, type ComponentType, type Dispatch, type ReactNode, type SetStateAction } from 'react'
import { Provider, useSelector } from 'react-redux'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { proxy, useSnapshot } from 'valtio'
import { proxyMap } from 'valtio/utils'
import { create } from 'zustand'
import { getterFor, makeTable, type Key, type Row, type Shape, type Table } from './table.ts'

export interface RowProps {
  at: Key
}

/** The same list in each library, written the fastest way that its manual recommends. */
export interface RowsApp {
  Row: ComponentType<RowProps>
  bump(key: Key): void
  wrap?(list: ReactNode): ReactNode
}

const draw = (row: Readonly<Row>): ReactNode => <li>{`${row.label}: ${row.count}`}</li>
const bumped = (row: Row): Row => ({ ...row, count: row.count + 1 })

export const apps = {
  storelens(shape, size) {
    const get = getterFor(shape)
    const store = createStore('rows', {
      state: { rows: makeTable(shape, size) },
      actions: {
        bump(key: Key) {
          get(this.rows, key).count++
        },
      },
    })
    return {
      Row: memo(({ at }: RowProps) => draw(useStore(store, (state) => get(state.rows, at)))),
      bump: store.actions.bump,
    }
  },

  useState(shape, size) {
    const [get, rows] = [getterFor(shape), makeTable(shape, size)]
    const setters = new Map<Key, Dispatch<SetStateAction<Row>>>()
    return {
      Row: memo(({ at }: RowProps) => {
        const [row, setRow] = useState(get(rows, at))
        setters.set(at, setRow)
        return draw(row)
      }),
      bump: (key) => setters.get(key)!(bumped),
    }
  },

  zustand(shape, size) {
    const get = getterFor(shape)
    const useRows = create(() => ({ rows: makeTable(shape, size) }))
    const withRow = (rows: Table<Row>, key: Key, row: Row): Table<Row> => {
      if (rows instanceof Map) return new Map(rows).set(key, row)
      if (!Array.isArray(rows)) return { ...rows, [key]: row }
      const copy = rows.slice()
      copy[key as number] = row
      return copy
    }
    return {
      Row: memo(({ at }: RowProps) => draw(useRows((state) => get(state.rows, at)))),
      bump: (key) => useRows.setState(({ rows }) => ({ rows: withRow(rows, key, bumped(get(rows, key))) })),
    }
  },

  'Redux Toolkit'(shape, size) {
    enableMapSet()
    const get = getterFor(shape)
    const { reducer, actions } = createSlice({
      name: 'rows',
      initialState: { rows: makeTable(shape, size) },
      reducers: {
        bump(state, { payload }: PayloadAction<Key>) {
          get<Row>(state.rows, payload).count++
        },
      },
    })
    const store = configureStore({ reducer, devTools: false })
    return {
      Row: memo(({ at }: RowProps) =>
        draw(useSelector((state: { rows: Table<Row> }) => get(state.rows, at))),
      ),
      bump: (key) => store.dispatch(actions.bump(key)),
      wrap: (list) => <Provider store={store}>{list}</Provider>,
    }
  },

  valtio(shape, size) {
    const [get, table] = [getterFor(shape), makeTable(shape, size)]
    const rows = table instanceof Map ? (proxyMap(table) as Table<Row>) : proxy(table)
    return {
      // Without `sync` it would tell React a microtask later, outside the timed commit.
      Row: memo(({ at }: RowProps) => draw(useSnapshot(get(rows, at), { sync: true }))),
      bump: (key) => get(rows, key).count++,
    }
  },

  jotai(shape, size) {
    const [get, atoms, store] = [
      getterFor(shape),
      makeTable(shape, size, (row) => atom(row)),
      createAtomStore(),
    ]
    return {
      Row: memo(({ at }: RowProps) => draw(useAtomValue(get(atoms, at), { store }))),
      bump: (key) => store.set(get(atoms, key), bumped),
    }
  },

  MobX(shape, size) {
    const [get, state] = [getterFor(shape), observable({ rows: makeTable(shape, size) })]
    // Handing each row its object is what the manual advises; a row that indexed the list would depend on all of it.
    const rows = state.rows
    return {
      Row: observer(({ at }: RowProps) => draw(untracked(() => get(rows, at)))),
      bump: (key) => runInAction(() => get(rows, key).count++),
    }
  },
} satisfies Record<string, (shape: Shape, size: number) => RowsApp>

/** With a path in place of the selector, Storelens has nothing to learn at mount. */
export function storelensByPath(size: number): RowsApp {
  const store = createStore('rows', { state: { rows: makeTable('array', size) as Row[] } })
  return {
    Row: memo(({ at }: RowProps) => draw(useStore(store, ['rows', at as number])!)),
    bump: (key) => store.state.rows[key as number]!.count++,
  }
}
