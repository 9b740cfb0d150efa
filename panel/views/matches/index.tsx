import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const matchesView: View = {
  id: 'matches',
  title: 'Matches',
  Component: () => <Empty title="Nothing to show" />,
}
