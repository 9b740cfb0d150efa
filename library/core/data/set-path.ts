import { MAP, SET, childOf, isContainer, kindOf, type Container } from './container.ts'
import { formatPath, normalKey, type Keys } from './path.ts'

/** A larger number under a missing parent is taken for an id, not for an index. */
const MAX_NEW_INDEX = 100

/** A path string cannot tell `7` from `'7'`, so a new key is of the kind that the Map's first one is. */
const numericKeyFor = (map: Map<unknown, unknown>, key: number): unknown =>
  !map.has(key) && (map.has(`${key}`) || typeof map.keys().next().value === 'string') ? `${key}` : key

/** Writes at a path of a writable proxy, and creates missing parents: an array before an index, else an object. */
export function setPath(root: object, keys: Keys, value: unknown, storeName: string): void {
  const refusal = (reason: string): Error =>
    new Error(`storelens: cannot set "${formatPath(keys)}" in ${storeName}: ${reason}.`)
  if (!keys.length) throw refusal('the path is empty')

  let container = root as Container
  keys.forEach((step, depth) => {
    const kind = kindOf(container)
    const key =
      kind === MAP && typeof step === 'number'
        ? numericKeyFor(container as Map<unknown, unknown>, step)
        : step
    const put = (child: unknown): unknown =>
      kind === MAP
        ? (container as Map<unknown, unknown>).set(key, child)
        : Reflect.set(container, key as string, child)
    if (kind === SET) throw refusal('a Set has no keys')
    if (kind !== MAP && key === '__proto__') throw refusal('a path may not name a prototype')
    if (depth === keys.length - 1) return void put(value)

    const inner = normalKey(keys[depth + 1])
    if ((childOf(container, key) ?? null) === null)
      put(typeof inner === 'number' && inner < MAX_NEW_INDEX ? [] : {})
    const child = childOf(container, key)
    if (!isContainer(child))
      throw refusal(`"${formatPath(keys.slice(0, depth + 1))}" is not a plain object, an array or a Map`)
    container = child
  })
}
