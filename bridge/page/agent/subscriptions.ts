import type { StorePart, Subscription, WakeCause } from '../../../library/probe/types.ts'
import type { Context } from './context.ts'
import { encodeReads, ROW_READS } from './reads.ts'
import type { Agent, RowBody } from './types.ts'
import type { Change, Keys } from '../../../library/probe/data.ts'
import type { Fiber } from '../react/fiber.ts'
import { keyOf, nameOf } from '../react/names.ts'

export const allSubscriptions = (context: Context): Set<Subscription> =>
  new Set(context.parts('store').flatMap((store) => store.subscriptions()))

/** It holds no change, which would keep that change's states alive. */
interface Wake {
  readonly change: { time: number; entry: number | undefined; store: StorePart; action: string }
  readonly paths: readonly Keys[]
}

const WAKE_PATHS = 10

/** Lists who listens to what. Returns the function that tells a subscription its component. */
export function reportSubscriptions(context: Context, entryOf: Agent['entryOf']): Agent['label'] {
  const components = new WeakMap<Subscription, Fiber>()
  const lastWakes = new WeakMap<Subscription, Wake>()
  /** One change may wake thousands. */
  const changes = new WeakMap<Change, Wake['change']>()

  function nameRow(
    subscription: Subscription & { component?: Fiber },
  ): Pick<RowBody<'subscriptions'>, 'label' | 'key' | 'source'> {
    const fiber = components.get(subscription) ?? subscription.component
    if (!fiber) return { label: context.text(subscription.label) }
    const [name, ownKey] = [context.text(nameOf(fiber).label), keyOf(fiber)]
    const key = ownKey === null ? undefined : context.key(ownKey)
    return {
      label: key === undefined ? name : `${name} key=${key}`,
      key,
      source: context.placeOfComponent(fiber),
    }
  }

  const wakeRow = ({
    change: { store, action, time, entry },
    paths,
  }: Wake): RowBody<'subscriptions'>['lastWake'] => ({
    time,
    entry,
    store: context.idOf(store),
    action: context.text(action),
    paths: paths.map((path) => context.path(path, store)),
  })

  const table = context.table(
    'subscriptions',
    () => allSubscriptions(context),
    (subscription) => {
      const { kind, wakes, inexact } = subscription
      const reads = subscription.reads()
      const wake = lastWakes.get(subscription)
      return {
        kind,
        ...nameRow(subscription),
        wakes,
        lastWake: wake && wakeRow(wake),
        reads: encodeReads(context, reads),
        moreReads: Math.max(0, reads.length - ROW_READS),
        inexact,
      }
    },
  )

  function noteWake(subscription: Subscription, cause: WakeCause): void {
    const { store, paths } = cause
    let change = changes.get(cause.change)
    if (!change) {
      change = { time: context.now(), entry: entryOf(cause), store, action: cause.change.action }
      changes.set(cause.change, change)
    }
    lastWakes.set(subscription, {
      change,
      paths: paths.length > WAKE_PATHS ? paths.slice(0, WAKE_PATHS) : paths,
    })
  }

  context.on('subscribed', ({ subscription }) => table.touch(subscription))
  context.on('unsubscribed', ({ subscription }) => table.drop(subscription))
  context.on('woken', ({ subscription, causes }) => {
    if (causes.length) noteWake(subscription, causes.at(-1)!)
    table.refresh(subscription)
  })

  return (subscription, component) => {
    components.set(subscription, component)
    table.refresh(subscription)
  }
}
