import type { Driver, ForeignStore } from '../foreign/types.ts'
import { createForeignStore } from '../foreign/foreign-store.ts'
import { sameFields } from '../../values/likeness.ts'
import type { Ask, Message, Peer } from './messages.ts'
import { actionIn, type Options } from './options.ts'
import { quietly } from '../../agent/quietly.ts'
import { isZustand, storeKeyOf, zustandDriver } from '../libraries/zustand/connect.ts'
import { valtioDriver } from '../libraries/valtio/connect.ts'
import { isJotai, jotaiDriver } from '../libraries/jotai/connect.ts'
import { isObject } from '../../values/read.ts'

type Listener = (message: Message) => void

/** What `connect` gives a library. */
export interface Connection {
  init(state?: unknown, ...rest: unknown[]): void
  send(action: unknown, state: unknown): void
  subscribe(listener: Listener): (() => void) | undefined
  unsubscribe(): void
  error(message: string): void
}

/** A connection may stand for several of zustand's named stores. Any other has one store, under this key. */
const ONLY = ''

export function connect(
  options: Options,
  real: Connection | undefined,
  onStore: (store: ForeignStore) => void,
): [Connection, resume: (state: unknown) => void] {
  const stores = new Map<string, ForeignStore>()
  const listeners = new Set<Listener>()
  const actionIds = new WeakMap<object, number>()
  let latest: unknown
  let initialised = false
  let closed = false
  let answer: { state?: unknown } | undefined
  let isEcho: Driver['isEcho']

  const askOf =
    (...only: Listener[]): Ask =>
    (message) => {
      const mine: typeof answer = (answer = {})
      try {
        for (const listener of only.length ? only : listeners) listener(message)
      } finally {
        answer = undefined
      }
      return mine.state
    }

  const add = (key: string, state: unknown, driver: Driver, own = options): ForeignStore => {
    const name = [options.name, key].filter(Boolean).join('/') || driver.library
    const store = createForeignStore(name, state, own, driver)
    stores.get(key)?.dispose()
    stores.set(key, store)
    isEcho = driver.isEcho
    onStore(store)
    return store
  }

  const sourceHas = (text: string): boolean => [...listeners].some((listener) => `${listener}`.includes(text))
  const settle = (): void => {
    if (stores.size || closed || latest === undefined) return
    const ask = askOf()
    const peer: Peer = { ask, connection, sourceHas, actionIds }
    const driver: Driver = valtioDriver(peer) ??
      jotaiDriver(peer) ?? { library: 'other', writer: (tools) => tools.jsonWriter(ask) }
    add(ONLY, latest, driver)
  }

  const addZustand = (listener: Listener): ForeignStore => {
    const ask = askOf(listener)
    const key = storeKeyOf(ask)
    const { stateSanitizer } = options
    // The sanitiser and the predicate of named stores expect the states of all of them.
    const all = (state: unknown): object => ({ ...(latest as object), [key as string]: state })
    const store =
      key === undefined
        ? add(ONLY, latest, zustandDriver(ask))
        : add(key, (latest as Record<string, unknown>)[key], zustandDriver(ask, key), {
            ...options,
            stateSanitizer:
              stateSanitizer &&
              ((state, id) => (stateSanitizer(all(state), id) as Record<string, unknown>)[key]),
            predicate: options.predicate && ((state, action) => !!options.predicate?.(all(state), action)),
          })
    // Middleware outside `devtools`, such as `persist`, sets the state without a word to us.
    queueMicrotask(() => quietly(store.catchUp))
    return store
  }

  const record = (sent: unknown, state: unknown): void => {
    // zustand 4 sends what `persist` restores before its `init`, and `null` comes with a history for import.
    if (!initialised || sent === null) return
    if (isObject(state) && isJotai(connection)) actionIds.set(state, +actionIn(sent).type)
    // After an `init` with no state there is nothing to compare with, so the first action is listed with no diff.
    if (!stores.size) latest ??= state
    settle()
    latest = state
    const only = stores.get(ONLY)
    if (only) return void (isEcho?.(state, only.shown()) || only.record(sent, state))
    const action = actionIn(sent)
    const states = state as Record<string, unknown>
    const [key] = [...stores.keys()]
      .filter((key) => action.type.startsWith(`${key}/`))
      .sort((a, b) => b.length - a.length)
    if (key) stores.get(key)?.record(action, states[key])
  }

  const close = (): void => {
    closed = true
    for (const store of stores.values()) store.dispose()
    stores.clear()
  }

  const connection: Connection = {
    init(state, ...rest) {
      if (answer) return void (answer.state = state)
      real?.init(state, ...rest)
      initialised = true
      latest = state
      closed = false
      // zustand subscribes next, and only then can we tell what this is the state of.
      queueMicrotask(() => quietly(settle))
      quietly(() => stores.get(ONLY)?.record({ type: '@@INIT' }, state))
    },
    send(action, state) {
      if (answer && action === null) return
      real?.send(action, state)
      quietly(() => record(action, state))
    },
    subscribe(listener) {
      if (!listener) return
      const stopReal = real?.subscribe(listener)
      listeners.add(listener)
      const store = isZustand(listener) ? quietly(() => addZustand(listener)) : undefined
      return () => {
        stopReal?.()
        listeners.delete(listener)
        store?.dispose()
        if (!listeners.size) close()
      }
    },
    unsubscribe() {
      real?.unsubscribe()
      listeners.clear()
      close()
    },
    error: (message) => real?.error(message),
  }
  /** Takes a state that came with no action. */
  const resume = (state: unknown): void => {
    const only = stores.get(ONLY)
    if (only && !sameFields(state, only.shown())) only.record('(unreported change)', state)
    latest = state
    settle()
  }
  return [connection, resume]
}
