import { isPlain, isReactElement, ownValue, UNREAD, untracked } from './likeness.ts'

const SUMMARY = Symbol.for('storelens.summary')
const MAX_DEPTH = 4
const MAX_ENTRIES = 12
const MAX_NODES = 40

/** The encoder shows this as a line of text. */
const summary = (text: string): object => ({ [SUMMARY]: text })

/** Whether `redact` hides what is at a path inside a value. It knows objects by identity, which a copy lacks. */
type Hides = (value: unknown, path: unknown[]) => boolean
const REDACTED = summary('‹redacted›')

let nodes = 0
let hides: Hides | undefined

/**
 * A small copy of a value, which favours the parts in which it differs from `other`. The log keeps these, because
 * the props themselves lead, through closures and elements, to fibers that may since have been unmounted.
 */
export function sketch(value: unknown, other: unknown, hidden: Hides): unknown {
  nodes = MAX_NODES
  hides = hidden
  try {
    return copy(value, other, 0)
  } catch {
    return summary('unreadable')
  } finally {
    hides = undefined
  }
}

function copy(original: unknown, counterpart: unknown, depth: number): unknown {
  const value = untracked(original)
  const other = untracked(counterpart)
  if (value === UNREAD) return summary('(getter)')
  if (typeof value === 'function') return summary(`ƒ ${nameOfType(value)}()`)
  if (typeof value !== 'object' || !value) return value
  if (hides!(value, [])) return REDACTED
  if (value instanceof Date) return new Date(value)
  if (value instanceof Node) return summary(`<${value.nodeName.toLowerCase()}>`)
  if (isReactElement(value)) return summary(`<${nameOfType(value.type)} />`)
  const list = Array.isArray(value)
  const collection = value instanceof Map || value instanceof Set
  if (!list && !collection && !isPlain(value)) return summary(nameOfType(value.constructor) || 'object')
  if (depth >= MAX_DEPTH || nodes <= 0) return summary(list ? `Array(${value.length})` : '{…}')

  const keys = keysOf(value)
  const shown = keys.length > MAX_ENTRIES ? differingFirst(keys, value, other) : keys
  nodes -= shown.length
  const child = (key: unknown) =>
    hides!(value, [key]) ? REDACTED : copy(childOf(value, key), childOf(other, key), depth + 1)
  const entries = shown.map((key) => [copy(key, undefined, depth + 1), child(key)] as const)
  if (shown !== keys) entries.push(['…', summary(`${keys.length - shown.length} more`)])
  if (value instanceof Set) return new Set(entries.map(([, member]) => member))
  if (value instanceof Map) return new Map(entries)
  return list && shown === keys ? entries.map(([, element]) => element) : Object.fromEntries(entries)
}

const keysOf = (container: object): unknown[] =>
  Array.isArray(container) || container instanceof Map || container instanceof Set
    ? [...container.keys()]
    : Object.keys(container)

function childOf(container: unknown, key: unknown): unknown {
  if (Array.isArray(container)) return container[key as number]
  if (container instanceof Map) return container.get(key)
  if (container instanceof Set) return container.has(key) ? key : undefined
  return typeof container === 'object' && container ? ownValue(container, key as string) : undefined
}

function differingFirst(keys: unknown[], value: object, other: unknown): unknown[] {
  const differing: unknown[] = []
  for (const key of keys) {
    if (childOf(value, key) !== childOf(other, key) && differing.push(key) === MAX_ENTRIES) break
  }
  return differing.length ? differing : keys.slice(0, MAX_ENTRIES)
}

function nameOfType(type: unknown): string {
  if (typeof type === 'string') return type
  const { displayName, name, type: inner } = Object(type) as Record<string, unknown>
  const found = displayName ?? name
  return typeof found === 'string' ? found : inner ? nameOfType(inner) : ''
}
