import type { PatchRow } from '../../protocol/core.ts'
import { isBranch, type Branch, type Value } from '../../protocol/value.ts'
import { spellPath, type Keys } from '../../protocol/spell-path.ts'
import type { JsanValues } from './jsan-values.ts'

/** Below this depth a changed value is one patch, and with this many patches so is the whole state. */
const DEEPEST = 32
const MOST_PATCHES = 1000

const same = (a: Value, b: Value): boolean =>
  a === b || (typeof a === 'object' && !isBranch(a) && JSON.stringify(a) === JSON.stringify(b))

/** The patches between two imported states. Equal branches are one object there, so they are never entered. */
export function diffValues(values: JsanValues, previous: Value, next: Value): PatchRow[] {
  const patches: PatchRow[] = []

  function splice(before: Branch, after: Branch, keys: Keys): void {
    const [old, fresh] = [before, after].map((array) =>
      values.entriesOf(array).map(([, element]) => element),
    ) as [Value[], Value[]]
    const shorter = Math.min(old.length, fresh.length)
    let [start, end] = [0, 0]
    while (start < shorter && same(old[start]!, fresh[start]!)) start++
    while (start + end < shorter && same(old.at(-1 - end)!, fresh.at(-1 - end)!)) end++
    const middle = (elements: Value[]): Value => values.arrayOf(elements.slice(start, elements.length - end))
    patches.push({
      op: 'splice',
      path: spellPath(keys),
      index: start,
      before: middle(old),
      after: middle(fresh),
    })
  }

  function compare(before: Value | undefined, after: Value | undefined, keys: Keys): void {
    if (before !== undefined && after !== undefined) {
      if (same(before, after)) return
      if (isBranch(before) && isBranch(after) && before.type === after.type && keys.length < DEEPEST) {
        if (before.type === 'array' && before.size !== after.size) return splice(before, after, keys)
        if (before.type === 'array' || before.type === 'object') {
          const [old, fresh] = [new Map(values.entriesOf(before)), new Map(values.entriesOf(after))]
          for (const key of new Set([...old.keys(), ...fresh.keys()])) {
            if (patches.length < MOST_PATCHES)
              compare(old.get(key), fresh.get(key), [...keys, key as string | number])
          }
          return
        }
      }
    }
    patches.push({ op: after === undefined ? 'delete' : 'set', path: spellPath(keys), before, after })
  }

  compare(previous, next, [])
  return patches.length < MOST_PATCHES ? patches : [{ op: 'set', path: '', before: previous, after: next }]
}
