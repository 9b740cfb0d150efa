import {
  childOf,
  entriesOf,
  GETTER,
  isObject,
  isPlain,
  isPromise,
  isReactElement,
  lengthOf,
  ownValue,
  unwrap,
} from '../values/read.ts'

const SUMMARY = Symbol.for('storelens.summary')
const MAX_DEPTH = 4
const MAX_ENTRIES = 12
const MAX_NODES = 40
const NODE_BYTES = 50
/** Far more than the panel shows of a summary, so that a secret which begins in that part is still whole. */
const MAX_CHARACTERS = 10_000

/** The encoder shows this as a line of text. */
const summary = (text: string): object => ({ [SUMMARY]: text })

/** Whether `redact` hides what is at a path inside a value. It knows objects by identity, which a copy lacks. */
type Hides = (value: unknown, path: unknown[]) => boolean
const REDACTED = summary('‹redacted›')

let nodes = 0
let characters = 0
let hides: Hides | undefined

interface OldAndNew {
  before: unknown
  after: unknown
}

/**
 * Small copies of one commit's old and new values. The log keeps these, because the props themselves lead, through closures
 * and elements, to fibers that may since have been unmounted. A value that reaches many components is copied once.
 */
export class ValueCopies {
  /** About how much memory the copies take. */
  bytes = 0
  private readonly byNewValue = new Map<unknown, { old: unknown; copies: OldAndNew }>()

  constructor(private readonly hidden: Hides) {}

  of(before: unknown, after: unknown): OldAndNew {
    const known = this.byNewValue.get(after)
    if (known && Object.is(known.old, before)) return known.copies
    const copies = { before: this.copy(before, after), after: this.copy(after, before) }
    if (isObject(after)) this.byNewValue.set(after, { old: before, copies })
    return copies
  }

  /** It favours the parts in which the value differs from `other`. */
  private copy(value: unknown, other: unknown): unknown {
    nodes = MAX_NODES
    characters = 0
    hides = this.hidden
    const copied = copy(value, other, 0)
    hides = undefined
    this.bytes += (MAX_NODES - nodes + 1) * NODE_BYTES + characters
    return copied
  }
}

function copy(value: unknown, other: unknown, depth: number): unknown {
  try {
    return copyReadable(unwrap(value), unwrap(other), depth)
  } catch {
    return summary('unreadable')
  }
}

function copyReadable(value: unknown, other: unknown, depth: number): unknown {
  if (value === GETTER) return summary('(getter)')
  if (typeof value === 'function') return summary(`ƒ ${nameOfType(value)}()`)
  if (typeof value === 'string') return copyText(value)
  if (typeof value !== 'object' || !value) return value
  if (hides!(value, [])) return REDACTED
  if (isPromise(value)) return summary('Promise')
  if (value instanceof Date) return new Date(Date.prototype.getTime.call(value))
  if (value instanceof Node)
    return summary(`<${Reflect.get(Node.prototype, 'nodeName', value).toLowerCase()}>`)
  if (isReactElement(value)) return summary(`<${nameOfType(value.type)} />`)
  const list = Array.isArray(value)
  const collection = value instanceof Map || value instanceof Set
  if (!list && !collection && !isPlain(value)) return summary(nameOfClass(value) || 'object')
  // What both values share is not why the component rendered, and may be a whole theme.
  if (value === other || depth >= MAX_DEPTH || nodes <= 0)
    return summary(list ? `Array(${lengthOf(value)})` : '{…}')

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

function copyText(text: string): unknown {
  characters += Math.min(text.length, MAX_CHARACTERS)
  if (text.length <= MAX_CHARACTERS) return text
  if (hides!(text, [])) return REDACTED
  // A slice alone would keep the whole text alive.
  return summary(`${text.length} characters: ${text.slice(0, MAX_CHARACTERS).split('').join('')}`)
}

function keysOf(container: object): unknown[] {
  if (Array.isArray(container)) return Array.from({ length: lengthOf(container) }, (_, at) => at)
  if (container instanceof Map || container instanceof Set)
    return Array.from(entriesOf(container), ([key]) => key)
  return Object.keys(container)
}

function differingFirst(keys: unknown[], value: object, other: unknown): unknown[] {
  const differing: unknown[] = []
  for (const key of keys) {
    if (childOf(value, key) !== childOf(other, key) && differing.push(key) === MAX_ENTRIES) break
  }
  return differing.length ? differing : keys.slice(0, MAX_ENTRIES)
}

const nameOfClass = (instance: object): string =>
  nameOfType(ownValue(Object.getPrototypeOf(instance) as object, 'constructor'))

function nameOfType(type: unknown): string {
  if (typeof type === 'string') return type
  if (Object(type) !== type) return ''
  const own = (key: string): unknown => ownValue(type as object, key)
  const name = [own('displayName'), own('name')].find((found) => typeof found === 'string')
  return name ?? nameOfType(own('type') ?? own('render'))
}
