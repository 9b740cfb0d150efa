import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const storesView: View = {
  id: 'stores',
  title: 'Stores',
  Component: () => <Empty title="Nothing to show" />,
}
