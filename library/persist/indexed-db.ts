import { createStore, del, get, promisifyRequest, update } from 'idb-keyval'
import type { StringStorage } from '../core/storage/string-storage.ts'

/**
 * A storage in IndexedDB, which has room for far more than `localStorage`. It keeps the object store `state` in a
 * database of its own, which is opened at first use.
 */
export function indexedDBStorage(database = 'storelens'): StringStorage {
  const store = createStore(database, 'state')
  const channelOf = (key: string): BroadcastChannel | undefined =>
    typeof document === 'undefined' || typeof BroadcastChannel === 'undefined'
      ? undefined
      : new BroadcastChannel(`storelens:idb:${database}:${key}`)
  const watched = new Map<string, BroadcastChannel>()
  const announce = (key: string): void => watched.get(key)?.postMessage(0)

  return {
    name: 'IndexedDB',
    getItem: async (key) => get<string>(key, store),
    async setItem(key, text) {
      await store('readwrite', (records) => {
        records.put(text, key)
        // A closing page is gone before the transaction would commit by itself.
        records.transaction.commit?.()
        return promisifyRequest(records.transaction)
      })
      announce(key)
    },
    async removeItem(key) {
      await del(key, store)
      announce(key)
    },
    async replaceItem(key, expected, text) {
      let unchanged = false
      const replace = (held: string | undefined): string | undefined => {
        unchanged = (held ?? null) === expected
        return unchanged ? text : held
      }
      await update<string | undefined>(key, replace, store)
      if (unchanged) announce(key)
      return unchanged
    },
    watchItem(key, listener) {
      const channel = channelOf(key)
      if (channel) watched.set(key, channel)
      channel?.addEventListener('message', listener)
      return () => {
        if (watched.get(key) === channel) watched.delete(key)
        channel?.close()
      }
    },
  }
}
