export type { PersistState } from '../storage/slot.ts'
export type { StringStorage } from '../storage/string-storage.ts'
export { indexedDBStorage } from './indexed-db.ts'
export { persist, type PersistHandle, type PersistOptions } from './persist.ts'
