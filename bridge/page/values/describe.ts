import type { Branch, Leaf } from '../../protocol/value.ts'
import { withoutQueries } from './addresses.ts'
import { GETTER, isObject, isPromise, ownValue, unwrap } from './read.ts'

export type Child = [key: unknown, value: unknown]

/** A value that has children, opened without running any of the app's code. */
export interface Opened {
  type: Branch['type']
  text?: string | undefined
  size: number
  children(offset: number, limit: number): Child[]
}

const UNREADABLE: Leaf = { type: 'unreadable', text: '' }
/** A proxy can invent prototypes for ever. */
const LONGEST_CHAIN = 30

const isNative = (fn: unknown): boolean =>
  typeof fn === 'function' &&
  /\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(fn)) &&
  !nameOf(fn).startsWith('bound ')

function nameOf(fn: unknown): string {
  const name = typeof fn === 'function' && ownValue(fn, 'name')
  return typeof name === 'string' ? name : ''
}

/** Reads a property through the browser's own getters and past the app's. */
function read(object: object, key: string): unknown {
  let holder: object | null = object
  for (let step = 0; holder && step < LONGEST_CHAIN; step++, holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, key)
    if (property) return isNative(property.get) ? property.get?.call(object) : property.value
  }
}

function readText(object: object, key: string): string {
  const value = read(object, key)
  return typeof value === 'string' || typeof value === 'number' ? `${value}` : ''
}

/** `natives` are the built-in classes that it descends from, by name, which holds across frames too. */
interface Lineage {
  name: string
  natives: string[]
}
const PLAIN: Lineage = { name: '', natives: [] }
const lineages = new WeakMap<object, Lineage>()

function lineageOf(object: object): Lineage {
  let prototype: object | null = Object.getPrototypeOf(object)
  if (!prototype) return PLAIN
  let lineage = lineages.get(prototype)
  if (lineage) return lineage
  lineages.set(prototype, (lineage = { name: '', natives: [] }))
  for (
    let step = 0;
    prototype && step < LONGEST_CHAIN;
    step++, prototype = Object.getPrototypeOf(prototype)
  ) {
    const constructor = ownValue(prototype, 'constructor')
    const name = nameOf(constructor)
    if (/^(Object|Array|EventTarget)$/.test(name)) continue
    lineage.name ||= name
    if (isNative(constructor)) lineage.natives.push(name)
  }
  return lineage
}

function property(object: object, key: PropertyKey): Child {
  const found = Object.getOwnPropertyDescriptor(object, key)
  return [key, !found || 'value' in found ? unwrap(found?.value) : GETTER]
}

function openKeys(
  type: Branch['type'],
  text: string,
  keys: PropertyKey[],
  child: (key: PropertyKey) => Child,
) {
  const children = (offset: number, limit: number): Child[] => keys.slice(offset, offset + limit).map(child)
  return { type, text: text || undefined, size: keys.length, children }
}

function openCollection(object: object, type: 'map' | 'set', text: string | undefined): Opened {
  const { prototype } = type === 'map' ? Map : Set
  return {
    type,
    text,
    size: Reflect.get(prototype, 'size', object),
    children(offset, limit) {
      const children: Child[] = []
      let at = 0
      for (const [key, value] of (prototype as Map<unknown, unknown>).entries.call(object)) {
        if (children.length >= limit) break
        if (at >= offset) children.push([type === 'map' ? key : at, unwrap(value)])
        at++
      }
      return children
    },
  }
}

function summarise(object: object, { name, natives }: Lineage): string {
  if (natives.includes('Element')) {
    const [id, classes] = [readText(object, 'id'), readText(object, 'className').trim()]
    return `<${readText(object, 'localName')}${id && `#${id}`}${classes && `.${classes.replace(/\s+/g, '.')}`}>`
  }
  if (natives.includes('Event')) return `${name} ${readText(object, 'type')}`
  if (natives.includes('URL')) return `URL ${readText(object, 'href')}`
  const bytes = readText(object, natives.includes('Blob') ? 'size' : 'byteLength')
  return bytes ? `${name} (${bytes} bytes)` : name
}

function stackOf(error: object): unknown {
  const stack = read(error, 'stack')
  return typeof stack === 'string' ? withoutQueries(stack) : stack
}

function describeObject(object: object): Leaf | Opened {
  if (isPromise(object)) return { type: 'opaque', text: 'Promise' }
  const lineage = lineageOf(object)
  const { name, natives } = lineage
  const own = (key: PropertyKey): Child => property(object, key)
  if (Array.isArray(object)) {
    const size = Number(ownValue(object, 'length'))
    const children = (offset: number, limit: number): Child[] =>
      Array.from({ length: Math.min(limit, size - offset) }, (_, at) => own(offset + at))
    return { type: 'array', text: name || undefined, size, children }
  }
  if (natives.includes('Map')) return openCollection(object, 'map', name === 'Map' ? undefined : name)
  if (natives.includes('Set')) return openCollection(object, 'set', name === 'Set' ? undefined : name)
  if (natives.includes('Date')) {
    const time = Date.prototype.getTime.call(object)
    return { type: 'date', text: new Date(time).toJSON() ?? 'Invalid Date' }
  }
  if (natives.includes('RegExp')) {
    // This throws for an imitation, whose getters the copy below would run.
    Reflect.get(RegExp.prototype, 'source', object)
    return { type: 'regexp', text: `${new RegExp(object as RegExp)}` }
  }
  if (natives.includes('Error')) {
    const heading = [read(object, 'name'), read(object, 'message')].filter((part) => typeof part === 'string')
    // The engine writes a stack when it is first read, and would run the app's getters for its heading.
    // In Firefox it is no own key.
    const keys = [...new Set(['stack', ...Reflect.ownKeys(object)])]
    return openKeys('error', heading.join(': '), keys, (key) =>
      key === 'stack' ? [key, heading.length === 2 ? stackOf(object) : GETTER] : own(key),
    )
  }
  if (natives.length) return { type: 'opaque', text: summarise(object, lineage) }
  const summary = ownValue(object, Symbol.for('storelens.summary'))
  if (typeof summary === 'string') return { type: 'opaque', text: summary }
  if (typeof ownValue(object, '$$typeof') === 'symbol') {
    const type = ownValue(object, 'type')
    return { type: 'opaque', text: `<${typeof type === 'string' ? type : nameOf(type) || 'Anonymous'} />` }
  }
  if (Object.hasOwn(object, 'nativeEvent') && Object.hasOwn(object, '_targetInst')) {
    return { type: 'opaque', text: `React event ${readText(object, 'type')}` }
  }
  const keys = [...Object.keys(object), ...Object.getOwnPropertySymbols(object)]
  return openKeys('object', name, keys, own)
}

/** What a value is. It never throws, and calls no getter or method of the app's. */
export function describe(value: unknown): Leaf | Opened {
  try {
    if (value === GETTER) return { type: 'unreadable', text: 'getter' }
    if (typeof value === 'function') return { type: 'function', text: nameOf(value) }
    if (!isObject(value)) return { type: typeof value, text: Object.is(value, -0) ? '-0' : String(value) }
    const found = describeObject(value)
    return 'size' in found && !(Number.isSafeInteger(found.size) && found.size >= 0) ? UNREADABLE : found
  } catch {
    return UNREADABLE
  }
}

/** The children of any value; none for a leaf, or for a proxy that throws. */
export function childrenOf(value: unknown, limit: number): Child[] {
  try {
    const found = isObject(value) && describe(value)
    return found && 'size' in found ? found.children(0, limit) : []
  } catch {
    return []
  }
}

/** One child, without listing the others. */
export function childAt(value: unknown, key: unknown): Child[] {
  try {
    if (!isObject(value) || isPromise(value)) return []
    if (!lineageOf(value).natives.includes('Map')) {
      return Object.hasOwn(value, key as PropertyKey) ? [property(value, key as PropertyKey)] : []
    }
    return [...new Set([key, typeof key === 'number' ? `${key}` : key])]
      .filter((spelling) => Map.prototype.has.call(value, spelling))
      .map((spelling) => [spelling, Map.prototype.get.call(value, spelling)])
  } catch {
    return []
  }
}
