import type { Subscription } from '../../../library/probe/types.ts'
import type { Context } from './context.ts'
import { encodeReads, ROW_READS } from './reads.ts'
import type { Agent } from './types.ts'

export const allSubscriptions = (context: Context): Set<Subscription> =>
  new Set(context.parts('store').flatMap((store) => store.subscriptions()))

/** Lists who listens to what. Returns the function that gives a subscription its component's name. */
export function reportSubscriptions(context: Context): Agent['label'] {
  const labels = new WeakMap<Subscription, string>()
  const table = context.table(
    'subscriptions',
    () => allSubscriptions(context),
    (subscription) => {
      const { kind, label, wakes } = subscription
      const reads = subscription.reads()
      return {
        kind,
        label: context.text(labels.get(subscription) ?? label),
        wakes,
        reads: encodeReads(context, reads),
        moreReads: Math.max(0, reads.length - ROW_READS),
        inexact: subscription.inexact,
      }
    },
  )
  context.on('subscribed', ({ subscription }) => table.touch(subscription))
  context.on('unsubscribed', ({ subscription }) => table.drop(subscription))
  context.on('woken', ({ subscription }) => table.refresh(subscription))

  return (subscription, label) => {
    if (labels.get(subscription) === label) return
    labels.set(subscription, label)
    table.refresh(subscription)
  }
}
