import { createStore, type Store } from 'storelens'
import { persist } from 'storelens/persist'
import { useField, useInput, useStore, useWatch, Value } from 'storelens/react'
import { stage } from 'storelens/stage'
import { sync } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { expectTypeOf } from 'vitest'

interface Base {
  count: number
  user: { name: string } | null
  rows: { id: number }[]
}

// Where the state's type is a type parameter, a path is checked against its constraint.
export function useGeneric<State extends Base>(store: Store<State>) {
  expectTypeOf(store.get('count')).toEqualTypeOf<number>()
  expectTypeOf(store.get('user.name')).toEqualTypeOf<string | undefined>()
  expectTypeOf(store.get(['rows', 0, 'id'])).toEqualTypeOf<number | undefined>()
  store.set('rows[0].id', 1)
  store.watch('count', (count) => expectTypeOf(count).toEqualTypeOf<number>())
  expectTypeOf(useStore(store, 'count')).toEqualTypeOf<number>()
  expectTypeOf(useStore(store, (state) => state.count)).toEqualTypeOf<number>()
  expectTypeOf(useField(store, 'count')[0]).toEqualTypeOf<number>()
  expectTypeOf(useField(store, 'user.name', '')[0]).toEqualTypeOf<string>()
  useInput(store, 'user.name')
  useWatch(store, 'count', (count) => expectTypeOf(count).toEqualTypeOf<number>())
  Value({ of: store, path: 'count' })
  persist(store, { paths: ['count', 'user.name'] })
  undoable(store, { paths: ['rows'] })
  sync(store, { paths: ['rows'] })
  stage(store).apply({ paths: ['user.name'] })

  // @ts-expect-error The constraint has no such path.
  store.get('user.nmae')
  // @ts-expect-error The value is of another type.
  store.set('count', 'one')
  // @ts-expect-error The constraint has no such path.
  useStore(store, 'cuont')
  // @ts-expect-error The constraint has no such path.
  useField(store, 'cuont')
  // @ts-expect-error The constraint has no such path.
  persist(store, { paths: ['cuont'] })
}

export function makeCounter<State extends { count: number }>(state: State) {
  const store = createStore('counter', { state })
  store.set('count', store.get('count') + 1)
  return store
}

export function makeList<Row extends { id: number }>(first: Row) {
  const store = createStore('list', { state: { rows: [first], selected: first, page: 0 } })
  store.set('page', store.get('page') + 1)
  store.set('rows', [...store.get('rows'), first])
  store.set('selected', first)
  const selected: Row = store.get('selected')
  return selected
}
