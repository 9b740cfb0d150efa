import { childOf, isContainer, kindOf, MAP, SET, type Container } from './container.ts'
import { formatPath, keyIn, type Keys } from './path.ts'

/** Writes at a path of a writable view, and creates missing parents: an array before an index, else an object. */
export function setPath(root: object, keys: Keys, value: unknown, storeName: string): void {
  const refusal = (reason: string): Error =>
    new Error(`storelens: cannot set "${formatPath(keys)}" in ${storeName}: ${reason}.`)
  if (!keys.length) throw refusal('the path is empty')

  let container = root as Container
  keys.forEach((step, depth) => {
    const key = keyIn(container, step)
    const kind = kindOf(container)
    const put = (child: unknown): unknown =>
      kind === MAP
        ? (container as Map<unknown, unknown>).set(key, child)
        : Reflect.set(container, key as string, child)
    if (kind === SET) throw refusal('a Set has no keys')
    if (kind !== MAP && key === '__proto__') throw refusal('a path may not name a prototype')
    if (depth === keys.length - 1) return void put(value)

    if ((childOf(container, key) ?? null) === null) put(typeof keys[depth + 1] === 'number' ? [] : {})
    const child = childOf(container, key)
    if (!isContainer(child))
      throw refusal(`"${formatPath(keys.slice(0, depth + 1))}" is not a plain object, an array or a Map`)
    container = child
  })
}
