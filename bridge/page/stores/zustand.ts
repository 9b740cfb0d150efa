import type { Driver } from './driver.ts'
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
  return { library: 'zustand', read, writer: (tools) => tools.zustandWriter(ask, read, key) }
}
