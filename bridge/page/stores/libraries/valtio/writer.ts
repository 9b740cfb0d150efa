import { cannot, type Writer } from '../../foreign/types.ts'
import { fieldOf } from '../../../values/read.ts'
import { COMMIT, messageOf, type Ask } from '../../redux-devtools/messages.ts'
import { collect, isCollection, isSnapshot, tagOf, type Node } from './snapshots.ts'

export function valtioWriter(ask: Ask): Writer {
  const read = (): unknown => ask(COMMIT)
  return {
    set(path, value) {
      let parent = proxyOf(ask)
      if (!path.length) return restore(parent, value as Node, read() as Node)
      for (const key of path.slice(0, -1)) parent = childIn(parent, key)
      if (isCollection(parent)) parent.set(path.at(-1), value)
      else if (path.at(-1) !== '__proto__') parent[path.at(-1) as string] = value
    },
    write: (state) => restore(proxyOf(ask), state as Node, read() as Node),
    actionNames: (state) => [
      ...Object.keys(state as Node).filter((key) => typeof fieldOf(state, key) === 'function'),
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

/** Only own properties, so that no path reaches a prototype. */
const childIn = (parent: Node, key: unknown): Node =>
  (isCollection(parent)
    ? parent.get(key)
    : Object.hasOwn(parent, key as string)
      ? parent[key as string]
      : cannot('the state no longer has that path.')) as Node

/** Makes a proxy, whose snapshot is `now`, equal to another snapshot, in place. */
function restore(live: Node, wanted: Node, now: Node): void {
  if (isCollection(live) && isCollection(wanted)) {
    live.clear()
    return void collect(wanted, thaw, live)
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
  if (isCollection(value)) return collect(value, thaw)
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value))
  restore(copy, value, {})
  return copy
}
