import {
  diff,
  isContainer,
  kindOf,
  shallowEqual,
  type Container,
  type Keys,
  type Patch,
} from '../../../../library/probe/data.ts'
import { quietly } from '../../agent/quietly.ts'
import { entriesOf, fieldOf, fieldsOf, GETTER, lengthOf, ownValue } from '../../values/read.ts'

/** As deep as `diff` goes. */
const DEEPEST = 200

/** What `diff` gets in place of a child: the `id` that it pairs rows by, and the child where it does not look. */
interface Closed {
  id: unknown
  open(): unknown
}

const open = (child: unknown): unknown => (isContainer(child) ? (child as object as Closed).open() : child)

/** The elements of the lists that a diff has led to, which the next diff starts from. */
const lastElements = new WeakMap<object, unknown[]>()

function elementsOf(list: unknown[]): unknown[] {
  const elements: unknown[] = []
  for (let at = 0, length = lengthOf(list); at < length; at++) {
    const element = ownValue(list, at)
    elements.push(element === GETTER ? undefined : element)
  }
  return elements
}

/** Copies of one level of two containers of one kind. Lists lose what they share at both ends, `skipped` at the start. */
function copyLevel(before: Container, after: Container): { copies: Container[]; skipped: number } {
  const closed = new Map<unknown, Closed>()
  const close = (child: unknown): unknown => {
    if (!isContainer(child)) return child
    if (!closed.has(child)) closed.set(child, { id: fieldOf(child, 'id'), open: () => child })
    return closed.get(child)
  }
  if (Array.isArray(after)) {
    const [olds, news] = [lastElements.get(before) ?? elementsOf(before as unknown[]), elementsOf(after)]
    lastElements.delete(before)
    lastElements.set(after, news)
    const shortest = Math.min(olds.length, news.length)
    let [start, end] = [0, 0]
    while (start < shortest && Object.is(olds[start], news[start])) start++
    while (start + end < shortest && Object.is(olds[olds.length - end - 1], news[news.length - end - 1]))
      end++
    return {
      copies: [olds, news].map((list) => list.slice(start, list.length - end).map(close)),
      skipped: start,
    }
  }
  if (after instanceof Set)
    return { copies: [before, after].map((set) => new Set(new Map(entriesOf(set)).keys())), skipped: 0 }
  const isMap = after instanceof Map
  const maps = [before, after].map((one) => new Map(isMap ? entriesOf(one) : Object.entries(fieldsOf(one))))
  const copies = maps.map((own, side) => {
    const other = maps[1 - side]!
    const entries = [...own].map(
      ([key, child]) => [key, child === other.get(key) ? child : close(child)] as const,
    )
    return isMap ? new Map(entries) : (Object.fromEntries(entries) as Container)
  })
  return { copies, skipped: 0 }
}

/**
 * The diff of another library's states, which may have getters and proxies. `diff` would run those, so it is given a copy
 * of one level at a time. What the two states share is never looked into.
 */
export function safeDiff(previous: unknown, next: unknown, root: Keys = []): Patch[] {
  const patches: Patch[] = []
  const entered: unknown[] = []

  /** Says whether the two differ in value. A copy that is equal in value is one `set`, as in `diff`. */
  function compare(before: unknown, after: unknown, path: Keys): boolean {
    const start = patches.length
    const canEnter = isContainer(after) && kindOf(after) === kindOf(before)
    let differs: boolean | undefined
    if (canEnter && entered.length < DEEPEST && !entered.includes(after)) {
      entered.push(after)
      differs = quietly(() => compareChildren(before as Container, after, path))
      entered.pop()
    }
    if (differs || (differs === false && !entered.length)) return differs
    patches.splice(start, Infinity, { op: 'set', path, value: after, previous: before, existed: true })
    return differs ?? true
  }

  /** Gives `undefined` for a change that patches to single keys cannot express. */
  function compareChildren(before: Container, after: Container, path: Keys): boolean | undefined {
    const { copies, skipped } = copyLevel(before, after)
    if (shallowEqual(copies[0], copies[1])) return false
    // `diff` never replaces the top of what it is given, so a lower level is put into an object.
    const wrapped = entered.length > 1
    const [olds, news] = wrapped ? copies.map((copy) => ({ copy })) : copies
    const reveal = after instanceof Set ? (member: unknown) => member : open
    let differs = false
    for (const patch of diff(olds, news)) {
      const keys = patch.path.slice(Number(wrapped))
      const at = [...path, skipped ? (keys[0] as number) + skipped : keys[0]]
      if (patch.op === 'splice') {
        const [removed, added] = [patch.removed.map(open), patch.added.map(open)]
        patches.push({ op: 'splice', path, index: patch.index + skipped, removed, added })
      } else if (!keys.length) return undefined
      else if (patch.op === 'delete') patches.push({ ...patch, path: at, previous: reveal(patch.previous) })
      else if (keys.length === 1)
        patches.push({ ...patch, path: at, previous: reveal(patch.previous), value: reveal(patch.value) })
      else {
        const [old, now] = [patch.previous, patch.value] as [Closed['open'], Closed['open']]
        if (!compare(old(), now(), at)) continue
      }
      differs = true
    }
    return differs
  }

  if (!Object.is(previous, next)) compare(previous, next, root)
  return patches
}
