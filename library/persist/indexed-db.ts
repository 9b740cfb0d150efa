import { onServer } from '../storage/on-server.ts'
import { NO_STORAGE, type StringStorage } from '../storage/string-storage.ts'

const STORE = 'state'

/** The transactions that stay open until this page has taken in what they read. */
const reading = /* @__PURE__ */ new Set<IDBTransaction>()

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

  const begin = async (mode: IDBTransactionMode): Promise<IDBObjectStore> =>
    (await (connection ??= connect())).transaction(STORE, mode).objectStore(STORE)

  /** Resolves when the transaction is complete, or to `false` if it was called off. */
  const completion = ({ transaction }: IDBObjectStore): Promise<boolean> =>
    new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(true)
      transaction.onabort = () => {
        reading.delete(transaction)
        if (transaction.error) reject(transaction.error)
        else resolve(false)
      }
    })

  /** Gives the text of a key. `then` gets it first, and may write in the same transaction. */
  async function read(
    key: string,
    then?: (text: string | null, records: IDBObjectStore) => void,
  ): Promise<string | null> {
    const records = await begin(then ? 'readwrite' : 'readonly')
    const request = records.get(key)
    reading.add(records.transaction)
    request.onsuccess = () => {
      reading.delete(records.transaction)
      then?.(request.result ?? null, records)
      records.transaction.commit?.()
    }
    request.onerror = () => reading.delete(records.transaction)
    return (await completion(records)) ? (request.result ?? null) : read(key, then)
  }

  /** A closing page takes in no more reads, and is gone before a transaction would commit by itself. */
  async function write(key: string, edit: (records: IDBObjectStore) => void): Promise<void> {
    const records = await begin('readwrite')
    // They would hold this one up. If the page lives on, they begin again.
    for (const transaction of reading) transaction.abort()
    reading.clear()
    edit(records)
    records.transaction.commit?.()
    if (!(await completion(records))) throw new Error('the transaction was aborted')
    announce(key)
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
    getItem: (key) => read(key),
    setItem: (key, text) => write(key, (records) => records.put(text, key)),
    removeItem: (key) => write(key, (records) => records.delete(key)),
    async replaceItem(key, expected, text) {
      const unchanged =
        expected === (await read(key, (held, records) => held === expected && records.put(text, key)))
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
