import { isContainer } from '../../../../library/probe/data.ts'
import { fieldOf, fieldsOf, isObject, isPromise, lengthOf } from '../../values/read.ts'
import { sameFields } from '../../values/likeness.ts'
import { describe } from '../../values/describe.ts'

type Node = Record<string, unknown>

/** Data that can be copied. React elements and the browser's own objects, such as a DOM node or a File, cannot. */
const hasFields = (value: object): boolean => /^(array|object)$/.test(describe(value).type)

const blankOf = (value: object): Node =>
  Array.isArray(value)
    ? (new Array(lengthOf(value)) as object as Node)
    : Object.create(Object.getPrototypeOf(value))

const put = (target: object, key: string, value: unknown): unknown =>
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true })

/** The last result for each of the app's objects, so that a diff names only what an action changed. */
export type Results = WeakMap<object, object>

/**
 * Copies the app's data for a function that would not have run without us, and that may edit what it gets. Each copy is
 * made when it is first reached.
 */
export function createLazyCopies() {
  const copies = new Map<object, object>()
  const originals = new Map<unknown, object>()
  /** By the getter of a copy's field: what the field holds, without making a copy of it. */
  const fields = new Map<unknown, () => unknown>()

  function copy<Value>(value: Value): Value {
    if (!isObject(value)) return value
    if (copies.has(value)) return copies.get(value) as Value
    const made = begin(value)
    copies.set(value, made)
    if (made === value) return value
    originals.set(made, value)
    if (made instanceof Map)
      (value as unknown as typeof made).forEach((child, key) => made.set(key, copy(child)))
    else if (made instanceof Set) (value as unknown as typeof made).forEach((child) => made.add(copy(child)))
    else if (hasFields(value)) for (const key of Object.keys(value)) copyField(value, made, key)
    return made as Value
  }

  function begin(value: object): object {
    if (value instanceof Map) return new Map()
    if (value instanceof Set) return new Set()
    if (value instanceof Date) return new Date(value)
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return structuredClone(value)
    return hasFields(value) ? blankOf(value) : value
  }

  function copyField(from: object, to: object, key: string): void {
    const property = Object.getOwnPropertyDescriptor(from, key)!
    let held: unknown = property.value
    if (property.get)
      return void Object.defineProperty(to, key, { ...property, set: () => {}, configurable: true })
    if (!isObject(held)) return void put(to, key, held)
    let copied = false
    const set = (value: unknown): unknown => ((copied = true), (held = value))
    const get = (): unknown => (copied ? held : set(copy(held)))
    fields.set(get, () => held)
    Object.defineProperty(to, key, { get, set, enumerable: true, configurable: true })
  }

  /** What the function made of `original`, with the app's own objects wherever it changed nothing. */
  function settle(result: unknown, original: unknown, results: Results): unknown {
    const done = new Map<object, unknown>()
    const visit = (value: unknown, near: unknown): unknown => {
      if (!isObject(value) || value === near) return value
      if (done.has(value)) return done.get(value)
      // A row that has moved is still its own.
      const raw = originals.get(value) ?? near
      const made = rebuild(value, raw)
      const last = isObject(raw) ? results.get(raw) : undefined
      const kept = [raw, last].find((other) => isObject(other) && isSame(made, other)) ?? made
      if (isObject(raw)) results.set(raw, kept)
      done.set(value, kept)
      return kept
    }
    const rebuild = (value: object, raw: unknown): object => {
      const isCollection = value instanceof Map || value instanceof Set
      if (!isCollection && !hasFields(value)) return value
      const made = begin(value)
      done.set(value, made)
      if (made instanceof Map) {
        const before = raw instanceof Map ? raw : undefined
        ;(value as typeof made).forEach((child, key) => made.set(key, visit(child, before?.get(key))))
      } else if (made instanceof Set)
        (value as typeof made).forEach((child) => made.add(visit(child, undefined)))
      else {
        for (const key of Object.keys(value)) {
          const property = Object.getOwnPropertyDescriptor(value, key)!
          const held = fields.get(property.get)
          if (property.get && !held) Object.defineProperty(made, key, property)
          else put(made, key, visit(held ? held() : property.value, fieldOf(raw, key)))
        }
      }
      return made
    }
    return visit(result, original)
  }

  return { copy, settle }
}

const bytesOf = (data: ArrayBuffer | ArrayBufferView): Uint8Array =>
  ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data)

function isSame(made: object, other: object): boolean {
  if (made === other) return true
  if (isPromise(made) || Object.getPrototypeOf(made) !== Object.getPrototypeOf(other)) return false
  if (made instanceof Date) return Object.is(+made, +(other as Date))
  if (made instanceof ArrayBuffer || ArrayBuffer.isView(made)) {
    const [left, right] = [bytesOf(made), bytesOf(other as ArrayBuffer)]
    return left.length === right.length && left.every((byte, at) => byte === right[at])
  }
  return isContainer(made)
    ? sameFields(made, other)
    : hasFields(made) && sameFields(fieldsOf(made), fieldsOf(other))
}
