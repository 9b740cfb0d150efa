import { probe, report } from '../../../../library/probe/probe.ts'
import type { Probe } from '../../../../library/probe/types.ts'
import { WANTED_EVENT } from '../../../protocol/lifecycle.ts'
import { dispatchOnWindow } from '../../../protocol/window-events.ts'
import { connect, type Connection } from './connection.ts'
import { findStandIn, STAND_IN, type StandInApi } from './stand-in-api.ts'
import type { AgentTools, ForeignStore } from '../foreign/types.ts'
import { quietly } from '../../agent/quietly.ts'
import type { Options } from './options.ts'
import { enhance, type Enhancer } from '../libraries/redux/enhancer.ts'
import { isActive } from './switch.ts'

type Methods = Record<string, ((...args: never[]) => unknown) | undefined>
type Compose = (...enhancers: Enhancer[]) => Enhancer

interface History {
  computedStates: { state: unknown }[]
  currentStateIndex: number
}

const plainCompose: Compose =
  (...enhancers) =>
  (createStore) =>
    enhancers.reduceRight((create, enhancer) => enhancer(create), createStore)

/**
 * Answers in the place of the Redux DevTools extension. If the real one is there too, or comes later, it is told
 * all that we are told. `attach` starts the agent, and is not called on a page that asks for no Redux DevTools.
 */
export function installStandIn(attach: (probe: Probe) => void, tools?: AgentTools): void {
  // `watchPage` brings a stand-in of its own, which comes first.
  if (findStandIn()) return
  const wake = (): void => quietly(() => attach(probe))
  const refs = new Set<WeakRef<ForeignStore>>()
  const keep = (store: ForeignStore): void => {
    for (const ref of refs) if (!ref.deref()) refs.delete(ref)
    refs.add(new WeakRef(store))
    if (tools) store.activate(tools)
    // They come with the extension's agent script, which has to load even if the app runs an agent of its own.
    else dispatchOnWindow(new Event(WANTED_EVENT))
  }
  const api: StandInApi = {
    isActive,
    equip(given) {
      if (tools) return
      tools = given
      for (const ref of refs) quietly(() => ref.deref()?.activate(given))
    },
    adopt(name, handle) {
      const store = [...refs].map((ref) => ref.deref()).findLast((each) => each?.reach(handle))
      // Told again, so that the panel and the `redact` rules learn the name.
      if (store) report?.({ type: 'created', part: Object.assign(store.part, { name }) })
      return !!store
    },
  }
  Object.defineProperty(globalThis, STAND_IN, { value: api, configurable: true })

  // What an app puts in our place may be a wrapper that calls us back.
  let forwarding = false
  const forward = <Result>(call: () => Result): Result | undefined => {
    if (forwarding) return
    forwarding = true
    try {
      return call()
    } finally {
      forwarding = false
    }
  }

  const composeWith =
    (options?: Options) =>
    (...enhancers: Enhancer[]): Enhancer => {
      if (forwarding) return plainCompose(...enhancers)
      const real = realCompose() as ((options: Options) => Compose) | undefined
      wake()
      return enhance(
        options ?? {},
        keep,
        (ours) =>
          forward(() => real?.(options ?? {})(...enhancers, ours)) ?? plainCompose(...enhancers, ours),
      )
    }
  const compose = (...args: [Options] | Enhancer[]): unknown =>
    args.length === 1 && typeof args[0] === 'object'
      ? composeWith(args[0])
      : composeWith()(...(args as Enhancer[]))

  const named = new Map<string | undefined, WeakRef<Connection>>()
  const resumers = new WeakMap<Connection, (state: unknown) => void>()
  const extension = (options?: Options): Enhancer => composeWith(options)()
  for (const name of ['connect', 'disconnect', 'send', 'listen', 'open', 'notifyErrors']) {
    const callReal = (...args: unknown[]): unknown =>
      forward(() => realMethods()?.[name]?.(...(args as never[])))
    let method: unknown = callReal
    if (name === 'connect') {
      method = (options?: Options): Connection => {
        wake()
        // The real one writes a name into the options that it is given.
        const own = { ...options }
        const [connection, resume] = connect(own, callReal(options) as Connection | undefined, keep)
        resumers.set(connection, resume)
        named.set(own.name, new WeakRef(connection))
        return connection
      }
    } else if (name === 'send') {
      // NgRx tells its first state in this way alone, and each that a lazy feature or its own monitor leads to.
      method = (action: unknown, history?: History, options?: Options, ...rest: unknown[]): void => {
        callReal(action, history, options, ...rest)
        const resume =
          action === null && options?.name && resumers.get(named.get(options.name)?.deref() as Connection)
        if (resume) quietly(() => resume(history!.computedStates[history!.currentStateIndex]!.state))
      }
    }
    Object.defineProperty(extension, name, {
      enumerable: true,
      get: () => method,
      // The real extension adds its methods through the global, after it has assigned its function.
      set(value) {
        const real = realMethods()
        if (real && !real[name]) real[name] = value
        else method = value
      },
    })
  }

  /** Defines a global, and returns a way to read what else was, or will be, assigned to it. */
  const occupy = (name: string, ours: unknown): (() => unknown) => {
    let other: unknown = Reflect.get(globalThis, name)
    let removed = false
    Reflect.defineProperty(globalThis, name, {
      configurable: true,
      get() {
        if (isActive() && !removed) return ours
        // The panel needs an agent to switch us on again.
        if (!removed) wake()
        return other
      },
      set(value) {
        other = value
        // This is how an app keeps every such extension out.
        removed = typeof value !== 'function'
      },
    })
    return () => (typeof other === 'function' && other !== ours ? other : undefined)
  }
  const realMethods = occupy('__REDUX_DEVTOOLS_EXTENSION__', extension) as () => Methods | undefined
  const realCompose = occupy('__REDUX_DEVTOOLS_EXTENSION_COMPOSE__', compose)
}
