import { VALUE_DEPTH } from './limits.ts'
import { array, count, isRecord, number, object, optional, string, union } from './shape.ts'

/** A value of the page as bounded JSON. What JSON can say stands for itself. */
export type Value = null | boolean | number | string | Leaf | LongString | Branch

/**
 * A value that is one line of text. The types of this release are `undefined`, `number` (`NaN`, `-0`,
 * `Infinity`), `bigint`, `symbol`, `date` (ISO, or `Invalid Date`), `regexp`, `function` (its name), `opaque`
 * (a DOM node, an event, a React element, a buffer), `unreadable` (a getter, a proxy that throws) and
 * `redacted`. A panel shows a type that it does not know by its text.
 */
export interface Leaf {
  type: string
  text: string
  ref?: undefined
}

/** The start of a string, up to the index `end`. `expand` gives more. */
export interface LongString {
  type: 'string'
  ref: number
  text: string
  end: number
  size: number
}

/** A value with children. `entries` holds the first of them, perhaps none, and `expand` gives the others. */
export interface Branch {
  type: 'object' | 'array' | 'map' | 'set' | 'error'
  /** The same for one object in all messages of a page load, so equal refs mean shared structure. */
  ref: number
  size: number
  entries: Entry[]
  /** The class of an instance; an error's name and message. */
  text?: string
  /** The object has already appeared in this value: a cycle, or a second way to it. */
  repeated?: boolean
}

/** A key and its child. The key of an array's element, or of a Set's member, is its position. */
export type Entry = [key: Value, child: Value]

const BRANCHES: unknown[] = ['object', 'array', 'map', 'set', 'error']

export const isBranch = (data: Value): data is Branch => isRecord(data) && BRANCHES.includes(data.type)
export const isLongString = (data: Value): data is LongString => isRecord(data) && data.type === 'string'

const entryAt = (data: unknown, depth: number): boolean =>
  Array.isArray(data) && data.length === 2 && valueAt(data[0], depth) && valueAt(data[1], depth)

function valueAt(data: unknown, depth: number): boolean {
  if (!isRecord(data)) return data === null || typeof data === 'boolean' || string(data) || number(data)
  const { type, text, ref, size, entries } = data
  if (type === 'string') return string(text) && count(ref) && count(size) && count(data.end)
  if (!BRANCHES.includes(type)) return string(type) && string(text) && ref === undefined
  return (
    depth <= VALUE_DEPTH &&
    count(ref) &&
    count(size) &&
    (text === undefined || string(text)) &&
    Array.isArray(entries) &&
    entries.every((entry) => entryAt(entry, depth + 1))
  )
}

export const value = (data: unknown): data is Value => valueAt(data, 0)
export const entry = (data: unknown): data is Entry => entryAt(data, 0)

/** A run of a branch's entries, or of a long string's characters up to `end`, from `offset`. */
export const page = object({
  ref: count,
  offset: count,
  size: optional(count),
  entries: optional(array(entry)),
  text: optional(string),
  end: optional(count),
})

/** A path to write to. A key that is neither a string nor a number is given by its position in its Map. */
export const keys = array(union(string, number, object({ at: count })))
