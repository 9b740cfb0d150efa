import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const persistedView: View = {
  id: 'persisted',
  title: 'Persisted',
  Component: () => <Empty title="Nothing to show" />,
}
