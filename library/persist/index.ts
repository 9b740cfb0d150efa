export type { PersistState } from '../core/storage/slot.ts'
export type { StringStorage } from '../core/storage/string-storage.ts'
export { indexedDBStorage } from './indexed-db.ts'
export { persist, type PersistHandle, type PersistOptions } from './persist.ts'
