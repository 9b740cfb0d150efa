import { onServer } from '../storage/on-server.ts'
import { NO_STORAGE, type StringStorage } from '../storage/string-storage.ts'

const STORE = 'state'

/**
 * A storage in IndexedDB, which has room for far more than `localStorage`. It keeps the object store `state` in a
 * database of its own, which is opened at first use.
 */
export function indexedDBStorage(database = 'storelens'): StringStorage {
  if (onServer() && typeof indexedDB === 'undefined') return NO_STORAGE
  let connection: Promise<IDBDatabase> | undefined

  /** It lets go of a database that is being deleted, which is opened again at the next use. */
  const connect = (): Promise<IDBDatabase> =>
    new Promise((resolve, reject) => {
      const request = indexedDB.open(database)
      request.onupgradeneeded = () => request.result.createObjectStore(STORE)
      request.onerror = () => {
        connection = undefined
        reject(request.error)
      }
      request.onsuccess = () => {
        const db = request.result
        db.onclose = db.onversionchange = () => {
          db.close()
          connection = undefined
          storage.losses++
        }
        resolve(db)
      }
    })

  /** Resolves to the result of the request that `use` makes, once its transaction is complete. */
  async function transact(
    mode: IDBTransactionMode,
    use: (records: IDBObjectStore) => IDBRequest,
  ): Promise<string | undefined> {
    const transaction = (await (connection ??= connect())).transaction(STORE, mode)
    const request = use(transaction.objectStore(STORE))
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result)
      transaction.onabort = () => reject(transaction.error)
    })
  }

  const channelOf = (key: string): BroadcastChannel | undefined =>
    typeof document === 'undefined' || typeof BroadcastChannel === 'undefined'
      ? undefined
      : new BroadcastChannel(`storelens:idb:${database}:${key}`)
  const watched = new Map<string, BroadcastChannel>()
  const announce = (key: string): void => watched.get(key)?.postMessage(0)

  const storage = {
    name: 'IndexedDB',
    losses: 0 as number,
    getItem: (key) => transact('readonly', (records) => records.get(key)),
    async setItem(key, text) {
      await transact('readwrite', (records) => {
        const request = records.put(text, key)
        // A closing page is gone before the transaction would commit by itself.
        records.transaction.commit?.()
        return request
      })
      announce(key)
    },
    async removeItem(key) {
      await transact('readwrite', (records) => records.delete(key))
      announce(key)
    },
    async replaceItem(key, expected, text) {
      let unchanged = false
      await transact('readwrite', (records) => {
        const request = records.get(key)
        request.onsuccess = () => {
          unchanged = (request.result ?? null) === expected
          if (unchanged) records.put(text, key)
        }
        return request
      })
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
  } satisfies StringStorage
  return storage
}
