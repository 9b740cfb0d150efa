import { rowsOf } from '../../model/source.ts'
import type { View } from '../view.ts'
import { UndoView } from './undo-view.tsx'

export const undoView: View = {
  id: 'undo',
  title: 'Undo',
  Component: UndoView,
  questions: (tables) =>
    rowsOf(tables, 'histories').flatMap(({ id, offset, steps }) =>
      steps.map((_, index) => ({ command: 'undo.diff' as const, input: { id, step: offset + index } })),
    ),
}
