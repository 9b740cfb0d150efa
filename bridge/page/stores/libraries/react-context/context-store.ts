import type { Subscription, StorePart } from '../../../../../library/probe/types.ts'
import type { Fiber } from '../../../react/fiber.ts'
import { isObject, unwrap } from '../../../values/read.ts'
import { ForeignChange, ForeignChangeEvent, type StateView } from '../../foreign/foreign-change.ts'
import { safeDiff } from '../../foreign/safe-diff.ts'
import { cannot, type Registry } from '../../foreign/types.ts'
import { actionIn } from '../../redux-devtools/options.ts'

/** A context that changes at each frame must not push all else out of the Timeline. */
const MOST_ENTRIES = 100
const READER = { ready: true, actionOf: actionIn, diff: safeDiff }

interface Reader extends Subscription {
  wakes: number
  readonly component: Fiber
}

function viewOf(given: unknown): StateView {
  const state = unwrap(given)
  return { state, value: isObject(state) ? state : { value: state } }
}

export type ContextStore = ReturnType<typeof createContextStore>

/** Lists one provider's value as a store that can only be read. `provider` is the component that renders it. */
export function createContextStore(
  name: string,
  provider: Fiber | undefined,
  initial: unknown,
  registry: Registry,
) {
  let given = initial
  let view = viewOf(initial)
  let readers = new Map<Fiber, Reader>()
  const refuse = (): never => cannot(`${name} is a context, and can only be read.`)

  const part: StorePart & { provider: Fiber | undefined } = {
    kind: 'store',
    name,
    library: 'context',
    provider,
    found: true,
    readOnly: true,
    lateChanges: true,
    maxAge: MOST_ENTRIES,
    actionNames: [],
    state: () => view.value,
    inPast: () => false,
    computed: () => [],
    subscriptions: () => [...readers.values()],
    travel() {},
    set: refuse,
    dispatch: refuse,
    reset: refuse,
  }
  const unregister = registry.register(part)
  const reads = [{ store: part, path: [], keysOnly: false }]

  function setReaders(components: readonly Fiber[]): void {
    const gone = readers
    readers = new Map()
    for (const component of components) {
      const first = component.alternate && gone.has(component.alternate) ? component.alternate : component
      const subscription = gone.get(first) ?? {
        kind: 'component',
        label: '',
        wakes: 0,
        component,
        reads: () => reads,
      }
      readers.set(first, subscription)
      if (!gone.delete(first)) registry.report?.({ type: 'subscribed', subscription })
    }
    for (const subscription of gone.values()) registry.report?.({ type: 'unsubscribed', subscription })
  }

  return {
    part,
    setReaders,

    /** React wakes every reader for a new value, whatever has changed in it. */
    setValue(value: unknown): void {
      if (Object.is(value, given)) return
      const change = new ForeignChange(name, 'value', view, (view = viewOf((given = value))), READER)
      const event = new ForeignChangeEvent(part, change)
      registry.report?.(event)
      if (!readers.size) return
      const causes = [{ store: part, change, patches: event.patches, paths: [...event.paths] }]
      for (const subscription of readers.values()) {
        subscription.wakes++
        registry.report?.({ type: 'woken', subscription, notified: false, causes })
      }
    },

    dispose(): void {
      setReaders([])
      unregister()
    },
  }
}
