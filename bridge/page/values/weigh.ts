import { childOf, entriesOf, fieldOf, isObject, isPlain, isPromise, lengthOf, unwrap } from './read.ts'

const OBJECT_BYTES = 32
const SLOT_BYTES = 8
/** Children of one container that are looked at. The others are taken to be like them. */
const SAMPLE = 64
/** Objects that are opened for one value. */
const OBJECTS = 200

/** Moves the sample on, so that no position of a long list is always passed over. */
let turn = 0

function sampleOf<Key>(count: number, keyAt: (at: number) => Key): Key[] {
  const step = Math.ceil(count / SAMPLE)
  const keys: Key[] = []
  for (let at = step > 1 ? turn++ % step : 0; at < count; at += step) keys.push(keyAt(at))
  return keys
}

const isCollection = (object: object): object is Map<unknown, unknown> | Set<unknown> =>
  object instanceof Map || object instanceof Set

function keysOf(object: object): { count: number; sample: unknown[] } {
  if (Array.isArray(object))
    return { count: lengthOf(object), sample: sampleOf(lengthOf(object), (at) => at) }
  const keys = isCollection(object) ? Array.from(entriesOf(object), ([key]) => key) : Object.keys(object)
  return { count: keys.length, sample: sampleOf(keys.length, (at) => keys[at]) }
}

function bufferBytes(object: object): number | undefined {
  if (object instanceof ArrayBuffer) return Reflect.get(ArrayBuffer.prototype, 'byteLength', object)
  if (!ArrayBuffer.isView(object)) return undefined
  const prototype = object instanceof DataView ? DataView.prototype : Uint8Array.prototype
  return Reflect.get(prototype, 'byteLength', object)
}

function weighObject(
  object: object,
  shared: unknown,
  budget: number,
  seen: Set<object>,
  inInstance: boolean,
): number {
  if (seen.has(object)) return 0
  seen.add(object)
  const bytes = bufferBytes(object)
  if (bytes !== undefined) return bytes
  const isInstance = !(Array.isArray(object) || isPlain(object) || isCollection(object))
  // An element leads to React's fibers, and a chain of instances, as from an event, to all of the app.
  if (budget < 1 || isPromise(object) || (isInstance && inInstance) || fieldOf(object, '$$typeof'))
    return OBJECT_BYTES

  const { count, sample } = keysOf(object)
  // The rows after one that was added or removed have moved by this much.
  const moved = Array.isArray(object) && Array.isArray(shared) ? lengthOf(shared) - count : 0
  const inner: [child: object, twin: unknown][] = []
  let own = 0
  for (const key of sample) {
    const [child, twin] = [childOf(object, key), childOf(shared, key)]
    if (child === twin || (moved && child === childOf(shared, (key as number) + moved))) continue
    if (typeof child === 'string') own += child.length
    else if (isObject(child)) inner.push([child, twin])
  }
  const opened = inner.slice(0, Math.ceil(budget))
  for (const [child, twin] of opened) {
    const share = (budget - 1) / opened.length
    const weight = weighValue(
      child,
      twin,
      Math.max(share, Number(budget > 1)),
      seen,
      inInstance || isInstance,
    )
    own += (weight * inner.length) / opened.length
  }
  return OBJECT_BYTES + count * SLOT_BYTES + (own && (own * count) / sample.length)
}

function weighValue(
  value: object,
  shared: unknown,
  budget: number,
  seen: Set<object>,
  inInstance: boolean,
): number {
  try {
    return weighObject(unwrap(value) as object, unwrap(shared), budget, seen, inInstance)
  } catch {
    // A revoked Proxy, or another origin's window.
    return OBJECT_BYTES
  }
}

/**
 * About how many bytes a value keeps alive, beside what `shared` has in the same places. A character counts as one byte.
 * It takes a bounded time, and unless it may `look` it opens no object.
 */
export function weigh(value: unknown, look: boolean, shared?: unknown): number {
  if (value === shared) return 0
  if (typeof value === 'string') return value.length
  return look && isObject(value) ? weighValue(value, shared, OBJECTS, new Set(), false) : 0
}

const weighedArguments = new WeakSet<object>()

/** An object that the app passes again and again is counted once. */
export function weighArguments(args: readonly unknown[], look: boolean): number {
  let bytes = 0
  for (const arg of args) {
    if (look && isObject(arg)) {
      if (weighedArguments.has(arg)) continue
      weighedArguments.add(arg)
    }
    bytes += weigh(arg, look)
  }
  return bytes
}
