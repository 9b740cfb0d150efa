import type { PersistPart } from '../../../../../library/probe/persist.ts'
import type { ProbeEvent } from '../../../../../library/probe/types.ts'
import type { StepInfo, UndoPart } from '../../../../../library/probe/undo.ts'
import type { ForeignStore } from '../../foreign/types.ts'
import type { Handle } from '../../foreign/hook-source.ts'
import { quietly } from '../../../agent/quietly.ts'
import { safeDiff } from '../../foreign/safe-diff.ts'

type State = Record<string, unknown>
type Subscribe = (listener: () => void) => () => void

interface Persist {
  getOptions(): {
    name: string
    partialize(state: State): State
    storage: { getItem(name: string): unknown }
  }
  setOptions(options: object): void
  hasHydrated(): boolean
  onFinishHydration: Subscribe
  clearStorage(): void
}

interface Temporal {
  subscribe: Subscribe
  getState(): {
    pastStates: State[]
    futureStates: State[]
    isTracking: boolean
    undo(steps: number): void
    redo(steps: number): void
    clear(): void
  }
}

/** A zustand store with what `persist` and zundo's `temporal` add to it. */
interface Api extends Handle {
  persist?: Persist
  temporal?: Temporal
}

/** Lists a store's `persist` and `temporal` in the probe, if it has either, and returns the function that ends that. */
export function listZustandMiddleware(api: Api, owner: ForeignStore): (() => void) | undefined {
  const stops: (() => void)[] = []
  const list = (part: PersistPart | UndoPart, sources: Subscribe[]): void => {
    const tell = (): void => {
      quietly(owner.catchUp)
      owner.registry.report?.({ type: part.kind, part } as ProbeEvent)
    }
    // Subscribers run before the middleware has stored the state or told the stand-in of it.
    const later = (): void => queueMicrotask(tell)
    stops.push(owner.registry.register(part), ...sources.map((subscribe) => subscribe(later)))
  }
  const { persist, temporal } = api
  const subscribe = api.subscribe as Subscribe
  if (persist?.getOptions) list(persistPart(persist, owner), [subscribe, persist.onFinishHydration])
  if (temporal?.getState) list(undoPart(temporal, owner), [temporal.subscribe])
  return stops.length ? () => stops.forEach((stop) => stop()) : undefined
}

function persistPart(persist: Persist, { part: store, present, viewOf }: ForeignStore): PersistPart {
  const key = persist.getOptions().name
  const live = (): State => persist.getOptions().partialize({ ...(present() as State) })
  // A sanitiser expects a whole state.
  const clean = (some: State): unknown => {
    if (!store.sanitized) return some
    const view = viewOf({ ...(present() as State), ...some }) as State
    return Object.fromEntries(Object.keys(some).flatMap((name) => (name in view ? [[name, view[name]]] : [])))
  }
  return {
    kind: 'persist',
    store,
    key,
    // zustand wraps the storage, so it is known only by where the key turns up.
    get storage() {
      return (
        (['localStorage', 'sessionStorage'] as const).find((name) =>
          quietly(() => globalThis[name].getItem(key)),
        ) ?? 'zustand storage'
      )
    },
    get paths() {
      const names = Object.keys(live())
      return names.length === Object.keys(present() as State).length ? [[]] : names.map((name) => [name])
    },
    status: () => ({ status: persist.hasHydrated() ? 'ready' : 'loading' }),
    async read() {
      try {
        const stored = (await persist.getOptions().storage.getItem(key)) as {
          state: State
          version?: number
        } | null
        if (!stored) return
        return {
          key,
          size: quietly(() => JSON.stringify(stored).length) ?? 0,
          value: clean(stored.state),
          version: stored.version,
        }
      } catch {
        // The error would quote the stored text, which no sanitiser has seen.
        return { key, size: 0, problem: 'zustand cannot read what is stored.' }
      }
    },
    live: () =>
      clean(Object.fromEntries(Object.entries(live()).filter(([, value]) => typeof value !== 'function'))),
    clear: () => persist.clearStorage(),
  }
}

function undoPart(temporal: Temporal, { part: store, present, viewOf }: ForeignStore): UndoPart {
  // Kept, because the panel can open a step's values only while something holds them.
  let last: { source: unknown; history: ReturnType<UndoPart['history']> } | undefined
  const stepOf = (from: State, to: State): StepInfo => {
    let patches: StepInfo['patches'] | undefined
    return {
      // zundo keeps no action names.
      label:
        Object.keys(to)
          .filter((name) => !Object.is(from[name], to[name]))
          .join(', ') || 'no change',
      get patches() {
        return (patches ??= safeDiff(viewOf(from), viewOf(to)))
      },
    }
  }
  // Each of zundo's lists ends nearest the present, and may hold parts of states.
  const walk = (states: State[], step: typeof stepOf): StepInfo[] => {
    let near = present() as State
    return states.toReversed().map((some) => step(near, (near = { ...near, ...some })))
  }
  return {
    kind: 'undo',
    store,
    paths: [[]],
    history() {
      const source = temporal.getState()
      if (last?.source !== source) {
        const past = walk(source.pastStates, (near, far) => stepOf(far, near)).reverse()
        last = {
          source,
          history: { past, future: walk(source.futureStates, stepOf), paused: !source.isTracking },
        }
      }
      return last.history
    },
    jump(index) {
      store.travel()
      // One step at a time: zundo skips the parts of states that lie between.
      for (let steps = index - temporal.getState().pastStates.length; steps; steps -= Math.sign(steps)) {
        temporal.getState()[steps < 0 ? 'undo' : 'redo'](1)
      }
    },
    clear: () => temporal.getState().clear(),
  }
}

/** Makes a jump that is neither stored nor an undo step. */
export function unobserved(api: Api | undefined, write: () => unknown): void {
  const { persist, temporal } = api ?? {}
  const storage = persist?.getOptions?.().storage
  const history = temporal?.getState?.()
  const isTracking = history?.isTracking
  if (storage) persist?.setOptions({ storage: { ...storage, setItem() {} } })
  // In place, because zundo's own `pause` would render the components that show the history.
  if (history) Reflect.set(history, 'isTracking', false)
  try {
    write()
  } finally {
    if (storage) persist?.setOptions({ storage })
    if (history) Reflect.set(history, 'isTracking', isTracking)
  }
}
