import {
  ARRAY,
  MAP,
  childOf,
  copyOf,
  isContainer,
  keysOf,
  kindOf,
  putChild,
  valuesOf,
  type Container,
} from './container.ts'

/** Something that stands for a container of the state: one of our proxies, or a draft. */
export interface StandIn {
  plain(): unknown
}

export const STAND_IN = Symbol()

export function standInOf(value: unknown): StandIn | undefined {
  if (typeof value !== 'object' || !value) return undefined
  try {
    const standIn = (value as { [STAND_IN]?: StandIn & { proxy?: object } })[STAND_IN]
    // Somebody else's proxy may answer to any key, or throw.
    return standIn === value || standIn?.proxy === value ? standIn : undefined
  } catch {
    return undefined
  }
}

/** The data behind a proxy; any other value as it is. */
export const plain = (value: unknown): unknown => standInOf(value)?.plain() ?? value

/**
 * Swaps the proxies inside a value for their data, in place. What it shares with `known`, which holds no proxy, is
 * passed over, so the cost follows the size of what is new.
 */
export function deepPlain<Value>(value: Value, known?: unknown, onOpaque?: (value: unknown) => void): Value {
  if (Object(value) !== value) return value
  const root = [value]
  const seen = new Set<unknown>()
  const open: [Container, unknown][] = [[root, [known]]]
  for (let next; (next = open.pop());) {
    const [container, old] = next
    const kind = kindOf(container)
    const twin = kindOf(old) === kind ? (old as Container) : undefined
    let misses = 0
    let moved: Set<unknown> | undefined
    const visit = (key: unknown, child: unknown): unknown => {
      if (Object(child) !== child) return child
      const oldChild = twin && childOf(twin, key)
      if (child === oldChild) return child
      // After an insertion or a removal, a list's old rows are at other indexes.
      if (twin && kind === ARRAY && ++misses > 8 && (moved ??= new Set(valuesOf(twin))).has(child))
        return child
      const standIn = standInOf(child)
      if (standIn) return standIn.plain()
      if (!isContainer(child)) onOpaque?.(child)
      else if (!seen.has(child)) {
        seen.add(child)
        // What is frozen is mostly state, and so holds no proxy, unless the app has just frozen a list of them.
        const frozen = Object.isFrozen(child)
        if (frozen && ![...valuesOf(child)].some(standInOf)) return child
        const writable = frozen ? copyOf(child) : child
        if (frozen) seen.delete(child)
        open.push([writable, oldChild])
        return writable
      }
      return child
    }
    try {
      const keys = keysOf(container)
      // A Map or a Set that has a proxy for a key is filled anew, to keep its order.
      const values = kind >= MAP && keys.some(standInOf) ? [...valuesOf(container)] : undefined
      if (values) (container as Set<unknown>).clear()
      keys.forEach((key, index) => {
        const child = values ? values[index] : childOf(container, key)
        const data = visit(key, child)
        if (values || !Object.is(child, data)) putChild(container, plain(key), data)
      })
    } catch {
      // The container has a getter that throws. It is held as it is.
    }
  }
  return root[0] as Value
}
