import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const timelineView: View = {
  id: 'timeline',
  title: 'Timeline',
  Component: () => <Empty title="Nothing to show" />,
}
