import { del, get, promisifyRequest, update, type UseStore } from 'idb-keyval'
import type { StringStorage } from '../storage/string-storage.ts'

/** Like idb-keyval's `createStore`, but it lets go of a database that is being deleted, and opens it again later. */
function openStore(database: string, name: string): UseStore {
  let connection: Promise<IDBDatabase> | undefined
  function connect(): Promise<IDBDatabase> {
    const request = indexedDB.open(database)
    request.onupgradeneeded = () => request.result.createObjectStore(name)
    const opening = promisifyRequest(request)
    const forget = (): void => {
      if (connection === opening) connection = undefined
    }
    opening.then((db) => {
      db.onclose = db.onversionchange = () => {
        db.close()
        forget()
      }
    }, forget)
    return opening
  }
  return async (mode, use) =>
    use((await (connection ??= connect())).transaction(name, mode).objectStore(name))
}

/**
 * A storage in IndexedDB, which has room for far more than `localStorage`. It keeps the object store `state` in a
 * database of its own, which is opened at first use.
 */
export function indexedDBStorage(database = 'storelens'): StringStorage {
  const store = openStore(database, 'state')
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
