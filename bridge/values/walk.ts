import { childrenOf, isObject, unwrap } from './describe.ts'

/** A proxy can invent children for ever. */
const MOST_VALUES = 5_000_000

/** Visits each child below a value, at any depth. Objects in `seen` are passed over, and the others join it. */
export function walk(
  root: unknown,
  seen: WeakSet<object>,
  visit: (key: unknown, value: unknown) => void,
): void {
  const waiting = [unwrap(root)]
  for (let left = MOST_VALUES; waiting.length && left > 0;) {
    const parent = waiting.pop()
    if (!isObject(parent) || seen.has(parent)) continue
    seen.add(parent)
    for (const [key, value] of childrenOf(parent, left)) {
      left--
      visit(key, value)
      if (isObject(key)) waiting.push(key)
      if (isObject(value)) waiting.push(value)
    }
  }
}
