import { readPath } from '../../../../../library/probe/data.ts'
import { cannot, type Writer } from '../../foreign/types.ts'
import { fieldOf } from '../../../values/read.ts'
import { importOf, type Ask } from '../../redux-devtools/messages.ts'
import { actionOf } from '../../redux-devtools/json-writer.ts'

type State = Record<string, unknown>

/** Writes through the `devtools` middleware. `key` is the name of a store that shares its connection. */
export function zustandWriter(ask: Ask, read: () => unknown, key?: string): Writer {
  return {
    ...zustandActions(read),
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
export function zustandActions(read: () => unknown): Omit<Writer, 'write'> {
  const functionsIn = (holder: unknown, prefix: string): string[] =>
    Object.entries(Object.getOwnPropertyDescriptors(holder ?? {})).flatMap(([name, { value }]) =>
      typeof value === 'function' ? prefix + name : [],
    )
  const actionNames = (state: unknown): string[] => [
    ...functionsIn(state, ''),
    ...functionsIn(fieldOf(state, 'actions'), 'actions.'),
    'setState',
  ]
  return {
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
