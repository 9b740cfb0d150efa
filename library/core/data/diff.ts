import { align } from './align.ts'
import {
  ARRAY,
  OBJECT,
  SET,
  childOf,
  hasKey,
  keysOf,
  kindOf,
  sameOrder,
  type Container,
} from './container.ts'
import type { Patch } from './patch.ts'
import type { Keys } from './path.ts'

/** What a writer knows of a container that it made: which one it was before, and the only keys that can differ. */
export type Lineage = (next: unknown) => { from?: unknown; editedKeys?: Iterable<unknown> } | undefined

/** Below this depth a changed value is replaced in whole, which keeps the stack small. */
const MAX_DEPTH = 200

export const idOf = (value: unknown): unknown =>
  kindOf(value) === OBJECT ? childOf(value as Container, 'id') : undefined

/**
 * The patches that turn `previous` into `next`. Shared structure is skipped, arrays change by splices, and a copy
 * that is equal in value is one `set`, because its identity did change. Objects with different `id`s are different
 * things: one replaces the other instead of being edited into it.
 */
export function diff(previous: unknown, next: unknown, lineage?: Lineage): Patch[] {
  const patches: Patch[] = []
  /** The containers on the way down, which a cycle would meet again. */
  const open: unknown[] = []

  /** Each of these says whether the two differ in value, not only in identity. */
  function compare(before: unknown, after: unknown, path: Keys): boolean {
    if (Object.is(before, after)) return false
    const start = patches.length
    const kind = kindOf(after)
    let differs: boolean | undefined
    if (kind && kind === kindOf(before) && path.length < MAX_DEPTH && !open.includes(after)) {
      const made = lineage?.(after)
      const edited = made?.from === before
      open.push(after)
      try {
        if (edited && made?.editedKeys)
          differs = compareKeys(before as Container, after as Container, path, made.editedKeys)
        else if (kind === ARRAY) differs = compareArrays(before as unknown[], after as unknown[], path)
        else if (edited || !path.length || Object.is(idOf(before), idOf(after))) {
          differs = compareEntries(before as Container, after as Container, path)
        }
      } catch {
        // A getter threw, so the value is replaced unread.
      }
      open.pop()
      if (differs || (differs === false && !path.length)) return differs
    }
    patches.length = start
    patches.push({ op: 'set', path, value: after, previous: before, existed: true })
    return differs ?? true
  }

  function compareKeys(before: Container, after: Container, path: Keys, keys: Iterable<unknown>): boolean {
    let differs = false
    for (const key of keys) {
      const old = childOf(before, key)
      const now = childOf(after, key)
      if (!Object.is(old, now)) differs = compare(old, now, [...path, key]) || differs
    }
    return differs
  }

  /** Gives `undefined` for a change that patches to single keys cannot express. */
  function compareEntries(before: Container, after: Container, path: Keys): boolean | undefined {
    const [oldKeys, keys] = [keysOf(before), keysOf(after)]
    if (sameOrder(oldKeys, keys)) return compareKeys(before, after, path, keys)
    const kept = keys.filter((key) => hasKey(before, key))
    const reordered = !sameOrder(
      kept,
      oldKeys.filter((key) => hasKey(after, key)),
    )
    // An object in a Set has no name that another tab or a later visit would know.
    const unnamed = kindOf(after) === SET && [...oldKeys, ...keys].some((key) => Object(key) === key)
    if (path.length && (reordered || unnamed)) return undefined

    const start = patches.length
    let size = oldKeys.length
    for (let at = size; at--;) {
      const key = oldKeys[at]
      if (hasKey(after, key)) continue
      patches.push({
        op: 'delete',
        path: [...path, key],
        previous: childOf(before, key),
        ...(at < --size && { at }),
      })
    }
    keys.forEach((key, at) => {
      if (hasKey(before, key)) return
      const value = childOf(after, key)
      patches.push({ op: 'set', path: [...path, key], value, existed: false, ...(at < size++ && { at }) })
    })
    const reshaped = patches.length > start
    return compareKeys(before, after, path, kept) || reshaped
  }

  function compareArrays(before: unknown[], after: unknown[], path: Keys): boolean {
    // Passing over what the lists share at both ends is most of a long list's diff.
    let start = 0
    let oldEnd = before.length
    let end = after.length
    while (start < oldEnd && start < end && Object.is(before[start], after[start])) start++
    for (; start < oldEnd && start < end && Object.is(before[oldEnd - 1], after[end - 1]); end--) oldEnd--
    const [olds, news] = [before.slice(start, oldEnd), after.slice(start, end)]
    const identify = (value: unknown): unknown => idOf(value) ?? value
    const oldIds = news.length ? olds.map(identify) : []
    const ids = olds.length ? news.map((value) => identify(lineage?.(value)?.from ?? value)) : []
    const pairs = sameOrder(oldIds, ids) ? ids.map((_, at) => [at, at] as const) : align(oldIds, ids)
    let everywhere: [Set<unknown>, Set<unknown>] | undefined

    let differs = false
    let [oldAt, at] = [0, 0]
    const compareNext = (): void => {
      const [old, now] = [olds[oldAt++], news[at++]]
      if (!Object.is(old, now)) differs = compare(old, now, [...path, start + at - 1]) || differs
    }
    for (const [oldPair, pair] of [...pairs, [olds.length, news.length] as const]) {
      if (oldPair > oldAt || pair > at) {
        const [removed, added] = [olds.slice(oldAt, oldPair), news.slice(at, pair)]
        // Elements were edited where they stand if as many came as went, and none has an id or is a row that moved.
        const stayed = (value: unknown, offset: number): boolean => {
          everywhere ??= [new Set(oldIds), new Set(ids)]
          const moved = everywhere[0].has(ids[at + offset]) || everywhere[1].has(oldIds[oldAt + offset])
          return idOf(value) === undefined && !(moved && kindOf(value))
        }
        if (removed.length === added.length && added.every(stayed)) while (at < pair) compareNext()
        else {
          patches.push({ op: 'splice', path, index: start + at, removed, added })
          differs = true
          ;[oldAt, at] = [oldPair, pair]
        }
      }
      if (at < news.length) compareNext()
    }
    return differs
  }

  compare(previous, next, [])
  return patches
}

/** The paths that patches change, each once. A splice changes its array. */
export const pathsOf = (patches: readonly Patch[]): Keys[] => [...new Set(patches.map(({ path }) => path))]
