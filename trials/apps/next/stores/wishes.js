import { createStore } from 'storelens'
import { indexedDBStorage, persist } from 'storelens/persist'
import { createStoreContext } from 'storelens/react'
import { undoable } from 'storelens/undo'

export const Wishes = createStoreContext(({ user }) => {
  const store = createStore('wishes', {
    hot: true,
    state: { greeting: '', items: [], note: '' },
    init() {
      this.greeting = `Wishes of ${user}`
    },
    actions: {
      add() {
        this.items.push('tea')
      },
    },
  })
  const key = `wishes:${user}`
  const saved = persist(store, { key, paths: ['items'], storage: indexedDBStorage(), onError: console.error })
  const steps = undoable(store, { paths: ['items'], persist: { key: `${key}:undo` } })
  return { store, saved, steps }
})
