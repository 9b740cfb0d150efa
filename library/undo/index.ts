export type { HistoryStorageOptions } from './stored-history.ts'
export type { UndoHandle, UndoOptions, UndoState, UndoStep } from './undo-types.ts'
export { undoable } from './undoable.ts'
