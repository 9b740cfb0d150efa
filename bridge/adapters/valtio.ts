import { shallowEqual } from '../../library/probe/data.ts'
import { cannot, type Driver } from './foreign-store.ts'
import { COMMIT, messageOf, type Ask } from './messages.ts'

type Node = Record<string, unknown>

export function valtioDriver(ask: Ask): Driver {
  const read = (): unknown => ask(COMMIT)
  return {
    library: 'valtio',
    read,
    write: (state) => restore(proxyOf(ask), state as Node, read() as Node),
    isEcho: (state, shown) => shallowEqual(state, { ...(shown as Node) }),
    actionNames: (state) => [
      ...Object.keys(state as Node).filter((key) => typeof (state as Node)[key] === 'function'),
      'assign',
    ],
    dispatch(name, args) {
      const proxy = proxyOf(ask)
      if (name === 'assign') return void Object.assign(proxy, args[0])
      const action = name in Object.prototype ? undefined : proxy[name]
      return typeof action === 'function'
        ? action.apply(proxy, args)
        : cannot(`the state has no function "${name}". Use "assign" with an object.`)
    },
  }
}

/**
 * valtio's own jump assigns new objects at the top level. That would cut off each nested proxy that the app
 * holds, and turn a `proxyMap` into `{}`. So we take the proxy from the one call that valtio makes with it.
 */
function proxyOf(ask: Ask): Node {
  const { assign } = Object
  let proxy: unknown
  Object.assign = (target: object) => (proxy = target)
  try {
    ask(messageOf({}))
  } finally {
    Object.assign = assign
  }
  return proxy as Node
}

/** A snapshot's properties are read-only but configurable. What valtio holds as it is (`ref`, Date, Map) has none such. */
function isSnapshot(value: unknown): value is Node {
  if (typeof value !== 'object' || !value) return false
  const [key] = Object.keys(value)
  if (key === undefined) return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  const { writable, configurable } = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor
  return writable === false && !!configurable
}

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

/** Makes a proxy, whose snapshot is `now`, equal to another snapshot, in place. */
function restore(live: Node, wanted: Node, now: Node): void {
  if (tagOf(wanted) === 'Map' || tagOf(wanted) === 'Set') {
    const collection = live as unknown as Map<unknown, unknown> & Set<unknown>
    const entries = [...(wanted as unknown as Map<unknown, unknown>).entries()]
    collection.clear()
    for (const [key, value] of entries) {
      if (tagOf(wanted) === 'Map') collection.set(key, thaw(value))
      else collection.add(thaw(value))
    }
    return
  }
  for (const key of Object.keys(now)) if (!Object.hasOwn(wanted, key)) delete live[key]
  for (const [key, value] of Object.entries(wanted)) {
    const current = now[key]
    if ((Object.is(value, current) && key in now) || Object.getOwnPropertyDescriptor(live, key)?.get) continue
    if (isSnapshot(value) && isSnapshot(current) && tagOf(value) === tagOf(current))
      restore(live[key] as Node, value, current)
    else live[key] = thaw(value)
  }
  if (Array.isArray(live)) live.length = wanted.length as number
}

/** A writable copy of a snapshot, for valtio to make a proxy of. */
function thaw(value: unknown): unknown {
  if (!isSnapshot(value)) return value
  const tag = tagOf(value)
  const copy =
    tag === 'Map'
      ? new Map()
      : tag === 'Set'
        ? new Set()
        : tag === 'Array'
          ? []
          : Object.create(Object.getPrototypeOf(value))
  restore(copy, value, {})
  return copy
}
