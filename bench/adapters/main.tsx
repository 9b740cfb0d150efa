import { configureStore, createSlice, type PayloadAction } from '@reduxjs/toolkit'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { Provider, useSelector } from 'react-redux'
import { legacy_createStore, type StoreEnhancer } from 'redux'
import { proxy, snapshot, subscribe } from 'valtio/vanilla'
import { devtools as valtioDevtools } from 'valtio/vanilla/utils'
import { devtools } from 'zustand/middleware'
import { createStore } from 'zustand/vanilla'

const ROWS = 10_000
const ON_SCREEN = 50
/** About 100 bytes a row as JSON. */
const createState = () => ({
  rows: Array.from({ length: ROWS }, (_, id) => ({ id, title: `Row ${id} `.padEnd(70, '.'), count: 0 })),
})
type State = ReturnType<typeof createState>

const bump = ({ rows }: State, id: number): State => ({
  rows: rows.map((row) => (row.id === id ? { ...row, count: row.count + 1 } : row)),
})

interface App {
  act(id: number): unknown
  read(): { rows: readonly { count: number }[] }
}

function toolkitApp() {
  const { reducer, actions } = createSlice({
    name: 'table',
    initialState: createState,
    reducers: { bump: (state, { payload }: PayloadAction<number>) => void state.rows[payload]!.count++ },
  })
  const store = configureStore({ reducer })
  return { store, act: (id: number) => store.dispatch(actions.bump(id)), read: store.getState }
}

function zustandApp(action?: string): App {
  const store = createStore<State>()(devtools(createState, { enabled: true }))
  return { act: (id) => store.setState((state) => bump(state, id), false, action), read: store.getState }
}

/** Each changes one row, as its manual would. */
const apps = {
  'Redux Toolkit': toolkitApp,
  'Redux Toolkit, with 50 rows on screen'(): App {
    const { store, act, read } = toolkitApp()
    const Row = ({ id }: { id: number }) => <li>{useSelector((state: State) => state.rows[id]!.count)}</li>
    const rows = Array.from({ length: ON_SCREEN }, (_, id) => <Row key={id} id={id} />)
    flushSync(() =>
      createRoot(document.body.appendChild(document.createElement('ul'))).render(
        <Provider store={store}>{rows}</Provider>,
      ),
    )
    return { act: (id) => flushSync(() => act(id % ON_SCREEN)), read }
  },
  Redux(): App {
    const enhancer = Reflect.get(window, '__REDUX_DEVTOOLS_EXTENSION__')?.() as StoreEnhancer | undefined
    const reducer = (state = createState(), action: { type: string; id: number }) =>
      action.type === 'bump' ? bump(state, action.id) : state
    const store = legacy_createStore(reducer, enhancer)
    return { act: (id) => store.dispatch({ type: 'bump', id }), read: store.getState }
  },
  zustand: () => zustandApp('bump'),
  'zustand, an unnamed action': () => zustandApp(),
  valtio(): App {
    const state = proxy(createState())
    valtioDevtools(state, { enabled: true })
    // What a component's `useSnapshot` does.
    subscribe(state, () => snapshot(state))
    return { act: async (id) => state.rows[id]!.count++, read: () => snapshot(state) }
  },
}
export type AppName = keyof typeof apps

const app = apps[new URLSearchParams(location.search).get('app') as AppName]()
let done = 0

/** Milliseconds for one action. */
async function measure(actions: number): Promise<number> {
  const start = performance.now()
  for (let left = actions; left--;) {
    const pending = app.act(done++ % ROWS)
    if (pending instanceof Promise) await pending
  }
  const time = performance.now() - start
  const total = app.read().rows.reduce((sum, row) => sum + row.count, 0)
  if (total !== done) throw new Error(`${done} actions left a total of ${total}.`)
  return time / actions
}

window.measure = measure
