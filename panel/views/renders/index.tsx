import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const rendersView: View = {
  id: 'renders',
  title: 'Renders',
  Component: () => <Empty title="Nothing to show" />,
}
