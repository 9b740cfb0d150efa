import type { Driver } from '../../foreign/types.ts'
import { COMMIT, importOf, type Ask } from '../../redux-devtools/messages.ts'
import { quietly } from '../../../agent/quietly.ts'

type State = Record<string, unknown>

/** Whether the `devtools` middleware has made this listener. */
export const isZustand = (listener: object): boolean => `${listener}`.includes('__setState')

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
  quietly(() => ask(importOf(spy)))
  return found
}

export function zustandDriver(ask: Ask, key?: string): Driver {
  const read = (): unknown => (key === undefined ? ask(COMMIT) : (ask(COMMIT) as State)[key])
  return { library: 'zustand', read, writer: (tools) => tools.zustandWriter(ask, read, key) }
}
