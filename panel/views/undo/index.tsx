import type { View } from '../view.ts'
import { UndoView } from './undo-view.tsx'

export const undoView: View = { id: 'undo', title: 'Undo', Component: UndoView }
