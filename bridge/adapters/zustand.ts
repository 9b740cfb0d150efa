import { readPath } from '../../library/probe/data.ts'
import { actionOf, cannot, type Driver } from './foreign-store.ts'
import { COMMIT, importOf, type Ask } from './messages.ts'
import { attempt } from './options.ts'

type State = Record<string, unknown>

/** zustand keeps its `store` option from us, so we ask. Neither message changes the store. */
export function storeKeyOf(ask: Ask): string | undefined {
  // Named stores answer with a new object each time, which holds the state of each.
  if (ask(COMMIT) === ask(COMMIT)) return
  let found: string | undefined
  const spy = new Proxy(
    {},
    {
      get(_, key) {
        found = key as string
        throw new Error()
      },
    },
  )
  attempt(() => ask(importOf(spy)))
  return found
}

export function zustandDriver(ask: Ask, key?: string): Driver {
  const read = (): unknown => (key === undefined ? ask(COMMIT) : (ask(COMMIT) as State)[key])
  return {
    ...zustandActions(read),
    read,
    write(state) {
      // The middleware merges, so a key that the state lacks can be emptied but not removed.
      const emptied = Object.fromEntries(Object.keys(read() ?? {}).map((name) => [name, undefined]))
      // As a function, because the middleware passes over a state of 0 or ''.
      const next = typeof state === 'object' && state ? { ...emptied, ...state } : () => state
      ask(importOf(key === undefined ? next : { [key]: next }))
    },
  }
}

/** A zustand store's actions are the functions in its state, or in its `actions`. */
export function zustandActions(read: () => unknown): Pick<Driver, 'library' | 'actionNames' | 'dispatch'> {
  const functionsIn = (holder: unknown, prefix: string): string[] =>
    Object.entries(Object.getOwnPropertyDescriptors(holder ?? {})).flatMap(([name, { value }]) =>
      typeof value === 'function' ? prefix + name : [],
    )
  const actionNames = (state: unknown): string[] => [
    ...functionsIn(state, ''),
    ...functionsIn(readPath(state, ['actions']), 'actions.'),
    'setState',
  ]
  return {
    library: 'zustand',
    actionNames,
    dispatch(name, args, set) {
      const state = read() as State
      const action = readPath(state, name.split('.'))
      if (typeof action === 'function') return action(...args)
      if (name === 'setState')
        return set(typeof state === 'object' ? { ...state, ...(args[0] as State) } : args[0])
      // The `redux` middleware puts its `dispatch` in the state.
      if (typeof state.dispatch === 'function') return state.dispatch(actionOf(name, args))
      cannot(`the store has no action "${name}". Its actions are ${actionNames(state).join(', ')}.`)
    },
  }
}
