// The paths that a panel sends, which name places in the state that it was shown.
import { childAt, childrenOf, describe } from '../values/describe.ts'
import type { Input } from '../../protocol/topics.ts'
import { formatPath, kindOf, type Keys } from '../../../library/probe/data.ts'
import { childOf, fieldOf, isObject, lengthOf } from '../values/read.ts'

/** Turns the positions in a path that a panel sent into the keys that they stand for. */
export function resolveKeys(state: unknown, path: Input<'set'>['path']): Keys {
  return path.map((step) => {
    let key: unknown = step
    if (typeof step === 'object') {
      const parent = describe(state)
      const [child] = 'size' in parent ? parent.children(step.at, 1) : []
      if (!child) throw new Error('storelens: the state no longer has that path.')
      key = child[parent.type === 'set' ? 1 : 0]
    }
    state = childAt(state, key)[0]?.[1]
    return key
  })
}

/** Where a row of a past list is in the present one: the same object, the one with its `id`, or else the one in its place. */
function indexNow(past: unknown[], present: unknown[], index: number): number {
  const rows = childrenOf(present, Infinity).map(([, row]) => row)
  const row = childOf(past, index)
  if (Object.is(rows[index], row) && index < rows.length) return index
  const id = fieldOf(row, 'id')
  const found = rows.findIndex((other) =>
    id === undefined ? Object.is(other, row) : Object.is(fieldOf(other, 'id'), id),
  )
  if (found >= 0 || id !== undefined) return found
  // It has been edited since, unless another row of the past has moved into its place.
  const hasMoved = childrenOf(past, Infinity).some(([, other]) => isObject(other) && other === rows[index])
  return lengthOf(past) === rows.length && !hasMoved ? index : -1
}

/** The place in the present that a path names in a past state. An edit goes to the present, so one that has gone is refused. */
export function pathInPresent(past: unknown, present: unknown, path: Keys): Keys {
  return path.map((step, depth) => {
    const [before] = childAt(past, step)
    const key =
      before && Array.isArray(past) && Array.isArray(present) ? indexNow(past, present, Number(step)) : step
    const [now] = childAt(present, key)
    if (before && (!now || (depth < path.length - 1 && kindOf(now[1]) !== kindOf(before[1])))) {
      throw new Error(
        `storelens: an edit goes to the present, which no longer has "${formatPath(path.slice(0, depth + 1))}".`,
      )
    }
    ;[past, present] = [before?.[1], now?.[1]]
    return key
  })
}
