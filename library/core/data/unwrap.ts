import { childOf, emptyLike, fill, isContainer, keysOf, kindOf, type Container } from './container.ts'

/** The handler of one of our proxies. */
export interface Unwrappable {
  readonly proxy: object
  unwrap(): Container
}

/** Our proxies answer to this key with their handler. */
export const HANDLER = Symbol()

export function handlerOf(value: unknown): Unwrappable | undefined {
  if (typeof value !== 'object' || !value) return undefined
  try {
    const handler = (value as { [HANDLER]?: Unwrappable })[HANDLER]
    // Somebody else's proxy may answer to any key, or throw.
    return handler?.proxy === value ? handler : undefined
  } catch {
    return undefined
  }
}

/**
 * The plain data behind `this`, a draft, `store.state`, a view or any part of them, as it is now. Later writes do
 * not change it. Any other value is returned as it is.
 *
 * @example
 * worker.postMessage(current(this.rows))
 */
export function current<Value>(value: Value): Value {
  return (handlerOf(value)?.unwrap() ?? value) as Value
}

/**
 * The containers in a value that have one of our proxies somewhere below them. What the value shares with `known`,
 * which holds no proxy, is passed over, so the cost follows the size of what is new.
 */
export function proxyHolders(
  value: unknown,
  known?: unknown,
  onInstance?: (value: unknown) => void,
): Set<Container> {
  const found = new Set<Container>()
  const parents = new Map<Container, Container[]>()
  const toWalk: [Container, unknown][] = [[[value], [known]]]
  for (const [container, old] of toWalk) {
    const twin = kindOf(old) === kindOf(container) ? (old as Container) : undefined
    let misses = 0
    let oldRows: Set<unknown> | undefined
    const visit = (child: unknown, oldChild?: unknown): void => {
      if (Object(child) !== child || child === oldChild) return
      // After an insertion or a removal, a list's old rows are at other indexes.
      if (Array.isArray(twin) && ++misses > 8 && (oldRows ??= new Set(twin)).has(child)) return
      if (handlerOf(child)) found.add(container)
      else if (!isContainer(child)) onInstance?.(child)
      else if (!parents.get(child)?.push(container)) {
        parents.set(child, [container])
        toWalk.push([child, oldChild])
      }
    }
    try {
      for (const key of keysOf(container)) {
        if (container instanceof Map) visit(key)
        visit(childOf(container, key), twin && childOf(twin, key))
      }
    } catch {
      // The container has a getter that throws. It is held as it is.
    }
  }
  for (const container of found) parents.get(container)?.forEach((parent) => found.add(parent))
  return found
}

/** A value with each proxy in it swapped for its data. Only the containers that lead to a proxy are copied. */
export function unwrapDeep<Value>(
  value: Value,
  known?: unknown,
  onInstance?: (value: unknown) => void,
): Value {
  if (Object(value) !== value) return value
  const copies = new Map<unknown, Container>()
  for (const container of proxyHolders(value, known, onInstance)) copies.set(container, emptyLike(container))
  const swap = (child: unknown): unknown => copies.get(child) ?? current(child)
  copies.forEach((copy, original) => fill(copy, original as Container, swap))
  return swap(value) as Value
}
