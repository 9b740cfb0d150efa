import { batch, createSignal, shallowEqual, type Signal } from '../core/internal.ts'

export interface LiveProps<Props> {
  /** Reads like the props. Effects and computed values follow each prop that they read. */
  readonly view: Props
  update(props: Props): void
}

export function createLiveProps<Props extends object>(initial: Props): LiveProps<Props> {
  const all = createSignal(initial)
  const signals = new Map<PropertyKey, Signal<unknown>>()
  let latest = initial

  const read = (key: PropertyKey): unknown => {
    if (!signals.has(key)) signals.set(key, createSignal(Reflect.get(latest, key)))
    return signals.get(key)!.getState()
  }
  const view = new Proxy({} as Props, {
    get: (_, key) => read(key),
    has: (_, key) => key in all.getState(),
    ownKeys: () => Reflect.ownKeys(all.getState()),
    getOwnPropertyDescriptor: (_, key) =>
      Object.prototype.propertyIsEnumerable.call(latest, key)
        ? { enumerable: true, configurable: true, get: () => read(key) }
        : undefined,
    set: () => false,
  })

  return {
    view,
    update(props) {
      if (shallowEqual(props, latest)) return
      latest = props
      batch(() => {
        all.set(props)
        signals.forEach((signal, key) => signal.set(Reflect.get(props, key)))
      })
    },
  }
}
