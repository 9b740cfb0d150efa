import type { View } from '../view.ts'
import { SubscriptionsView } from './subscriptions-view.tsx'

export const subscriptionsView: View = {
  id: 'subscriptions',
  title: 'Subscriptions',
  Component: SubscriptionsView,
}
