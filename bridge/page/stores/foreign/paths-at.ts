import { safeDiff } from './safe-diff.ts'
import { childOf, fieldOf, GETTER, isObject, lengthOf } from '../../values/read.ts'
import { isContainer, kindOf, type Keys } from '../../../../library/probe/data.ts'

/** The old and the new value at a path, unless something on the way was replaced, added, removed or moved. */
function editedInPlace(before: unknown, after: unknown, path: Keys): [unknown, unknown] | undefined {
  for (let depth = 0; !Object.is(before, after); depth++) {
    const isSameThing =
      isContainer(after) &&
      kindOf(before) === kindOf(after) &&
      (Array.isArray(after)
        ? lengthOf(before as unknown[]) === lengthOf(after)
        : !depth || Object.is(fieldOf(before, 'id'), fieldOf(after, 'id')))
    if (
      depth === path.length &&
      !isObject(before) &&
      !isObject(after) &&
      before !== undefined &&
      after !== undefined
    )
      break
    if (!isSameThing) return undefined
    if (depth === path.length) break
    ;[before, after] = [childOf(before, path[depth]), childOf(after, path[depth])]
    if (before === GETTER || after === GETTER) return undefined
  }
  return [before, after]
}

/**
 * The changed paths at or below these, found without a diff of the whole, in which each element of a long list has to be
 * read. It gives nothing where only that diff can tell.
 */
export function pathsAt(previous: object, state: object, reads: readonly Keys[]): Keys[] | undefined {
  const paths: Keys[] = []
  for (const read of reads) {
    const pair = read.length ? editedInPlace(previous, state, read) : undefined
    if (!pair) return undefined
    if (Object.is(...pair)) continue
    const below = safeDiff(...pair).map(({ path }) => [...read, ...path])
    // An equal copy is named by the highest place that was copied.
    if (!below.length) return undefined
    for (const path of below) paths.push(path)
  }
  return paths
}
