import type { Translator } from '../../foreign/types.ts'
import { fieldsOf } from '../../../values/read.ts'

export type Node = Record<string, unknown>
type Collection = Map<unknown, unknown> & Pick<Set<unknown>, 'add'>

export function valtioTranslator(read: () => unknown): Translator {
  const translations = new WeakMap<object, unknown>()
  /** The snapshot of a `proxyMap` or `proxySet` is a bag of functions, so the panel gets a real Map or Set. */
  const translate = (value: unknown): unknown =>
    translations.get(value as object) ?? (isSnapshot(value) ? translateNode(value) : value)
  const translateNode = (value: Node): unknown => {
    if (!translations.has(value)) {
      translations.set(value, value)
      if (isCollection(value)) translations.set(value, collect(value, translate))
      else if (Object.values(fieldsOf(value)).some((child) => !Object.is(translate(child), child))) {
        const entries = Object.entries(fieldsOf(value)).map(([key, child]) => [key, translate(child)])
        translations.set(value, Array.isArray(value) ? value.map(translate) : Object.fromEntries(entries))
      }
    }
    return translations.get(value)
  }
  return {
    // What valtio sends is a plain copy of the snapshot's top level.
    translate: (state) => translateNode(state as Node),
    owns(value) {
      translate(read())
      return translations.has(value as object)
    },
  }
}

/** A snapshot's properties are read-only but configurable. What valtio holds as it is (`ref`, Date, Map) has none such. */
export function isSnapshot(value: unknown): value is Node {
  if (typeof value !== 'object' || !value) return false
  const [key] = Object.keys(value)
  if (key === undefined) return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
  const { writable, configurable } = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor
  return writable === false && !!configurable
}

export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

export const isCollection = (value: unknown): value is Collection => /^(Map|Set)$/.test(tagOf(value))

export function collect(from: Collection, convert: (value: unknown) => unknown, into?: Collection): unknown {
  const isMap = tagOf(from) === 'Map'
  const target = into ?? ((isMap ? new Map() : new Set()) as Collection)
  from.forEach((value, key) => (isMap ? target.set(key, convert(value)) : target.add(convert(value))))
  return target
}
