import { Empty } from '../../widgets/index.ts'
import type { View } from '../view.ts'

export const subscriptionsView: View = {
  id: 'subscriptions',
  title: 'Subscriptions',
  Component: () => <Empty title="Nothing to show" />,
}
