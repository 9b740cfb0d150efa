import { formatPath } from '../core/data/path.ts'

// Writes devalue's format, which devalue reads back. Its own writer would add 1.5 kB to every app that stores anything.

/** The values that JSON lacks have negative indexes. */
const SPECIAL = new Map<unknown, number>([
  [undefined, -1],
  [NaN, -3],
  [Infinity, -4],
  [-Infinity, -5],
])
const HOLE = -2
const NEGATIVE_ZERO = -6

function toBase64(buffer: ArrayBuffer): string {
  const bytes = new Uint8Array(buffer)
  let text = ''
  // In slices, since a call takes only so many arguments.
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192))
  return btoa(text)
}

/** An object as a JSON list with one entry for each value in it. An entry names its children by their indexes. */
export function flatten(root: object): string {
  const entries: unknown[] = []
  const indexes = new Map(SPECIAL)
  const path: unknown[] = []

  function refuse(what: string): never {
    throw new Error(`the value at "${formatPath(path)}" cannot be stored (it is ${what})`)
  }

  function add(value: unknown): number {
    let index = Object.is(value, -0) ? NEGATIVE_ZERO : indexes.get(value)
    if (index === undefined) {
      indexes.set(value, (index = entries.push(null) - 1))
      entries[index] = entryOf(value)
    }
    return index
  }

  function addAt(key: unknown, value: unknown): number {
    path.push(key)
    const index = add(value)
    path.pop()
    return index
  }

  function entryOf(value: unknown): unknown {
    const type = typeof value
    if (type === 'function' || type === 'symbol') refuse(`a ${type}`)
    if (type === 'bigint') return ['BigInt', `${value}`]
    if (type !== 'object' || !value) return value
    if (Array.isArray(value)) return Array.from(value, (row, at) => (at in value ? addAt(at, row) : HOLE))

    const tag = Object.prototype.toString.call(value).slice(8, -1)
    if (tag === 'Object') return objectEntry(value as Record<string, unknown>)
    if (tag === 'Map')
      return [
        tag,
        ...[...(value as Map<unknown, unknown>)].flatMap(([key, child]) => [
          addAt(key, key),
          addAt(key, child),
        ]),
      ]
    if (tag === 'Set') return [tag, ...[...(value as Set<unknown>)].map(add)]
    if (tag === 'Date') return [tag, (value as Date).toJSON() ?? '']
    if (tag === 'RegExp') return [tag, (value as RegExp).source, (value as RegExp).flags]
    if (tag === 'ArrayBuffer') return [tag, toBase64(value as ArrayBuffer)]
    if (/^(URL(SearchParams)?$|Temporal\.)/.test(tag)) return [tag, String(value)]
    if (/^(Number|String|Boolean|BigInt)$/.test(tag)) return ['Object', add(value.valueOf())]
    if (!ArrayBuffer.isView(value)) return objectEntry(value as Record<string, unknown>)
    // A Buffer of Node's lies in a pool with other data.
    const view = (
      value.constructor.name === 'Buffer' ? new Uint8Array(value as Uint8Array) : value
    ) as Uint8Array
    return [tag, add(view.buffer), view.byteOffset, view.length ?? view.byteLength]
  }

  function objectEntry(object: Record<string, unknown>): unknown {
    const prototype: unknown = Object.getPrototypeOf(object)
    if (prototype && Object.getPrototypeOf(prototype)) refuse('an instance of a class')
    if (Object.getOwnPropertySymbols({ ...object }).length) refuse('an object with a symbol for a key')
    // devalue refuses the key `__proto__`, and one user who types it must not put an end to all saving.
    if (Object.hasOwn(object, '__proto__')) return ['Entries', add(Object.entries(object))]
    const children: Record<string, number> = {}
    for (const key of Object.keys(object)) children[key] = addAt(key, object[key])
    return prototype ? children : ['null', ...Object.entries(children).flat()]
  }

  add(root)
  return JSON.stringify(entries)
}
