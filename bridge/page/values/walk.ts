import { childrenOf, type Child } from './describe.ts'
import { isObject, unwrap } from './read.ts'

/** A proxy can invent children for ever. */
const MOST_VALUES = 5_000_000

/** Visits each object at or below a value, with its children. Objects in `seen` are passed over, and the others join it. */
export function walk(
  root: unknown,
  seen: WeakSet<object>,
  visit: (children: readonly Child[], parent: object) => void,
): void {
  const waiting = [unwrap(root)]
  for (let left = MOST_VALUES; waiting.length && left > 0;) {
    const parent = waiting.pop()
    if (!isObject(parent) || seen.has(parent)) continue
    seen.add(parent)
    const children = childrenOf(parent, left)
    left -= children.length
    if (children.length) visit(children, parent)
    for (const [key, value] of children) {
      if (isObject(key)) waiting.push(key)
      if (isObject(value)) waiting.push(value)
    }
  }
}
