import {
  ARRAY,
  MAP,
  OBJECT,
  SET,
  childOf,
  copyOf,
  keysOf,
  kindOf,
  putChild,
  valuesOf,
  type Container,
} from '../core/data/container.ts'
import { idOf } from '../core/data/diff.ts'

// What comes from storage or from another tab is a copy, so it has to be compared by content.

export const isObject = (value: unknown): value is object => Object(value) === value

/** The content of the built-in values that survive copying, or else the value itself. */
function contentOf(value: unknown): unknown {
  if (value instanceof Date) return `Date ${+value}`
  if (value instanceof RegExp || value instanceof URL || value instanceof URLSearchParams) return `${value}`
  if (value instanceof ArrayBuffer) return `${new Uint8Array(value)}`
  return ArrayBuffer.isView(value)
    ? `${new Uint8Array(value.buffer, value.byteOffset, value.byteLength)}`
    : value
}

/** Deep equality. The order of keys counts, because a list that is drawn from them shows it. */
export function sameValue(a: unknown, b: unknown, compared = new Map<unknown, unknown>()): boolean {
  if (Object.is(a, b)) return true
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false
  const kind = kindOf(a)
  if (kind !== kindOf(b)) return false
  // The content first: another origin's window has none, and throws if asked for its constructor.
  if (!kind) return contentOf(a) === contentOf(b) && a.constructor === b.constructor
  if (compared.get(a) === b) return true
  compared.set(a, b)
  const items = (container: object): unknown[] =>
    kind === OBJECT
      ? Object.entries(container).flat()
      : kind === MAP
        ? [...(container as unknown[])].flat()
        : [...(container as unknown[])]
  const [left, right] = kind === ARRAY ? [a as unknown[], b as unknown[]] : [items(a), items(b)]
  return left.length === right.length && left.every((item, index) => sameValue(item, right[index], compared))
}

/** A cheap way to recognise a copy of a row: its `id` if it has one, or else its own primitive values. */
export function labelOf(row: unknown): string {
  const kind = kindOf(row)
  if (!kind) return String(typeof row === 'object' && contentOf(row) === row ? typeof row : contentOf(row))
  const id = idOf(row)
  if (typeof id === 'string' || typeof id === 'number') return `#${id}`
  return [...valuesOf(row as Container)].map((value) => (kindOf(value) ? '' : labelOf(value))).join()
}

/** Returns a test of whether `rows` has an equal row with the same `id`, as when two tabs fetch the same list. */
export function hasTwinIn(rows: readonly unknown[]): (row: unknown) => boolean {
  const byId = new Map(rows.map((row) => [idOf(row), row]))
  byId.delete(undefined)
  return (row) => byId.has(idOf(row)) && sameValue(byId.get(idOf(row)), row)
}

/** `next`, with every part that equals one of `previous` swapped for it, so that a diff finds only real changes. */
export function shareEqual<Value>(previous: unknown, next: Value, open = new Set<unknown>()): Value {
  const kind = kindOf(next)
  if (!kind || kind !== kindOf(previous)) return sameValue(previous, next) ? (previous as Value) : next
  if (previous === next || open.has(next)) return next
  open.add(next)
  const [before, after] = [previous as Container, next as Container]
  const keys = kind === MAP || kind === SET ? shareEqual(keysOf(before), keysOf(after), open) : keysOf(after)
  let shared: Container
  if (kind === ARRAY) shared = shareRows(before as unknown[], after as unknown[], open)
  else if (kind === SET) shared = new Set(keys)
  else {
    shared = kind === MAP ? new Map() : copyOf(after)
    const values = [...valuesOf(after)]
    keys.forEach((key, at) => putChild(shared, key, shareEqual(childOf(before, key), values[at], open)))
  }
  open.delete(next)
  const oldKeys = keysOf(before)
  const unchanged =
    oldKeys.length === keys.length &&
    keys.every(
      (key, at) => Object.is(key, oldKeys[at]) && Object.is(childOf(before, key), childOf(shared, key)),
    )
  return (unchanged ? before : shared) as Value
}

function shareRows(before: unknown[], after: unknown[], open: Set<unknown>): unknown[] {
  const byLabel = new Map<string, unknown[]>()
  for (let index = before.length; index--;) {
    const label = labelOf(before[index])
    const rows = byLabel.get(label)
    if (rows) rows.push(before[index])
    else byLabel.set(label, [before[index]])
  }
  return after.map((row, index) => shareEqual(byLabel.get(labelOf(row))?.pop() ?? before[index], row, open))
}
