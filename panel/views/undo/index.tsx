import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const undoView: View = {
  id: 'undo',
  title: 'Undo',
  Component: () => <Empty title="Nothing to show" />,
}
