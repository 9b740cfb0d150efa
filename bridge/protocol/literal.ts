import { VALUE_DEPTH } from './limits.ts'
import { isBranch, type Entry, type Value } from './value.ts'

/** Writes out a value that a person typed, for `set`, `dispatch` and the like. */
export function toLiteral(data: unknown, depth = 0): Value {
  if (depth > VALUE_DEPTH) throw new Error(`storelens: a value may be nested ${VALUE_DEPTH} levels deep.`)
  if (data === null || typeof data === 'string' || typeof data === 'boolean') return data
  if (Object.is(data, -0)) return { type: 'number', text: '-0' }
  if (Number.isFinite(data)) return data as number
  if (typeof data !== 'object') return { type: typeof data, text: String(data) }
  if (data instanceof Date) return { type: 'date', text: data.toJSON() ?? 'Invalid Date' }
  if (data instanceof RegExp) return { type: 'regexp', text: String(data) }
  const [type, pairs] = Array.isArray(data)
    ? (['array', [...data.entries()]] as const)
    : data instanceof Map
      ? (['map', [...data]] as const)
      : data instanceof Set
        ? (['set', [...[...data].entries()]] as const)
        : (['object', Object.entries(data)] as const)
  const entries = pairs.map(([key, child]): Entry => [toLiteral(key, depth + 1), toLiteral(child, depth + 1)])
  return { type, ref: 0, size: entries.length, entries }
}

/** The value itself. It throws for one that is cut short or is only a description, as a function's is. */
export function fromLiteral(data: Value): unknown {
  if (typeof data !== 'object' || data === null) return data
  if (isBranch(data)) {
    if (data.entries.length === data.size) {
      const pairs = data.entries.map(([key, child]) => [fromLiteral(key), fromLiteral(child)] as const)
      if (data.type === 'object') return Object.fromEntries(pairs)
      if (data.type === 'map') return new Map(pairs)
      if (data.type === 'array') return pairs.map(([, child]) => child)
      if (data.type === 'set') return new Set(pairs.map(([, child]) => child))
    }
  } else {
    const { type, text } = data
    if (type === 'undefined') return undefined
    if (type === 'number') return Number(text)
    if (type === 'bigint') return BigInt(text)
    if (type === 'date') return new Date(text)
    const end = text.lastIndexOf('/')
    if (type === 'regexp') return new RegExp(text.slice(1, end), text.slice(end + 1))
  }
  throw new Error(`storelens: this ${data.type} value cannot be rebuilt from its description.`)
}
