import {
  childOf,
  copyOf,
  hasKey,
  isCollection,
  isContainer,
  keysOf,
  putChild,
  removeChild,
  spliceInPlace,
  type Container,
} from './container.ts'
import { formatPath, sameKey, type Keys } from './path.ts'

/**
 * One step of a change. A patch holds what it replaced, so it can be inverted, and its indexes count in the
 * state that the patches before it have made.
 *
 * The last key of a path into a Set is the member. `at` is the position of a key that is not its container's last.
 */
export type Patch =
  | { op: 'set'; path: Keys; value: unknown; previous?: unknown; existed: boolean; at?: number }
  | { op: 'delete'; path: Keys; previous: unknown; at?: number }
  | { op: 'splice'; path: Keys; index: number; removed: readonly unknown[]; added: readonly unknown[] }

export function invertPatch(patch: Patch): Patch {
  const { path } = patch
  if (patch.op === 'splice') return { ...patch, removed: patch.added, added: patch.removed }
  const position = patch.at === undefined ? {} : { at: patch.at }
  if (patch.op === 'delete') return { op: 'set', path, value: patch.previous, existed: false, ...position }
  return patch.existed
    ? { ...patch, value: patch.previous, previous: patch.value }
    : { op: 'delete', path, previous: patch.value, ...position }
}

export const invertPatches = (patches: readonly Patch[]): Patch[] => patches.map(invertPatch).reverse()

/** The state after the patches. `state` is left as it is, so a patch that does not fit throws and nothing is half done. */
export function applyPatches<State>(state: State, patches: readonly Patch[]): State {
  const root = [state]
  // Each container is copied once, however many patches it takes.
  const copies = new Set<unknown>()
  // The order that keys are to have, so that each container is reordered once too.
  const orders = new Map<Container, unknown[]>()
  const open = (keys: Keys, patch: Patch): Container => {
    let container: Container = root
    for (const key of keys) {
      let child = childOf(container, key)
      if (!isContainer(child)) throw misfit(patch)
      if (!copies.has(child)) {
        copies.add((child = copyOf(child)))
        putChild(container, key, child)
      }
      container = child as Container
    }
    return container
  }

  for (const patch of patches) {
    const keys = [0, ...patch.path]
    if (patch.op === 'splice') {
      const array = open(keys, patch)
      if (!Array.isArray(array) || patch.index + patch.removed.length > array.length) throw misfit(patch)
      spliceInPlace(array, patch.index, patch.removed.length, patch.added)
      continue
    }
    const key = keys.pop()
    const container = open(keys, patch)
    if (Array.isArray(container) && !(typeof key === 'number' && key < container.length)) throw misfit(patch)
    const isNew = !hasKey(container, key)
    if (patch.op === 'set' && isNew && patch.at !== undefined && !orders.has(container)) {
      orders.set(container, keysOf(container))
    }
    const order = orders.get(container)
    if (patch.op === 'delete') {
      if (!isNew)
        order?.splice(
          order.findIndex(
            (other) => Object.is(other, key) || (!isCollection(container) && sameKey(other, key)),
          ),
          1,
        )
      removeChild(container, key)
    } else {
      if (isNew) order?.splice(patch.at ?? order.length, 0, key)
      putChild(container, key, patch.value)
    }
  }
  for (const [container, order] of orders) {
    for (const key of order) {
      const child = childOf(container, key)
      removeChild(container, key)
      putChild(container, key, child)
    }
  }
  return root[0] as State
}

const misfit = (patch: Patch): Error =>
  new Error(`storelens: the state no longer has a place for a change at "${formatPath(patch.path)}".`)
