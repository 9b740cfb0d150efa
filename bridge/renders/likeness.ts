import { codeOf } from '../react/names.ts'

export const DIFFERENT = 0
/** Equal as far as can be seen: functions with the same code, or instances with the same public fields. */
export const LIKELY = 1
export const EQUAL = 2
export type Likeness = typeof DIFFERENT | typeof LIKELY | typeof EQUAL

export const least = (a: Likeness, b: Likeness): Likeness => (a < b ? a : b)

/** Past these a comparison gives up, and the values count as different. */
const MAX_STEPS = 5000
const MAX_DEPTH = 100

interface ReactElement {
  $$typeof: symbol
  type: unknown
  key: unknown
  props: object
}

/** Stands for a getter's value, which is never read. */
export const UNREAD = Symbol('getter')

export function ownValue(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)
  return descriptor?.get ? UNREAD : descriptor?.value
}

export const isReactElement = (value: object): value is ReactElement =>
  Object.hasOwn(value, 'props') && typeof ownValue(value, '$$typeof') === 'symbol'

export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

const DATA = Symbol.for('storelens.data')

/** The data behind a tracked view. Looking into the view itself would widen its component's subscription. */
export const untracked = (value: unknown): unknown =>
  (typeof value === 'object' && value && (value as { [DATA]?: object })[DATA]) || value

let steps = 0
let compared: Map<object, object> | undefined

/** How alike two values are in content. It runs no getter, never throws, and does a bounded amount of work. */
export function likeness(a: unknown, b: unknown): Likeness {
  steps = MAX_STEPS
  try {
    return compare(a, b, 0)
  } catch {
    return DIFFERENT
  } finally {
    compared = undefined
  }
}

function compare(first: unknown, second: unknown, depth: number): Likeness {
  const a = untracked(first)
  const b = untracked(second)
  if (Object.is(a, b)) return a === UNREAD ? LIKELY : EQUAL
  if (typeof a === 'function' && typeof b === 'function') return codeOf(a) === codeOf(b) ? LIKELY : DIFFERENT
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return DIFFERENT
  if (--steps < 0 || depth > MAX_DEPTH || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))
    return DIFFERENT
  // Only a cycle gets this deep often, so shallow data pays nothing for the check.
  if (depth > 4) {
    if ((compared ??= new Map()).get(a) === b) return EQUAL
    compared.set(a, b)
  }
  if (Array.isArray(a)) return compareLists(a, b as unknown[], depth)
  if (!isPlain(a)) return compareInstances(a, b, depth)
  if (isReactElement(a) && isReactElement(b)) return compareElements(a, b, depth)
  // React's development build puts warning getters on props, which are not enumerable.
  const result = compareFields(a, b, Object.keys(a), Object.keys(b), depth)
  // Listing symbols is slow, and most comparisons have ended by now.
  const symbolsOf = Object.getOwnPropertySymbols
  return result && least(result, compareFields(a, b, symbolsOf(a), symbolsOf(b), depth))
}

/** The two have the same prototype. */
function compareInstances(a: object, b: object, depth: number): Likeness {
  if (a instanceof Date) return Object.is(+a, +b) ? EQUAL : DIFFERENT
  if (a instanceof RegExp || a instanceof URL) return `${a}` === `${b}` ? EQUAL : DIFFERENT
  if (a instanceof Map || a instanceof Set) {
    const other = b as typeof a
    if (a.size !== other.size || (steps -= a.size) < 0) return DIFFERENT
    return least(
      compareLists([...a.keys()], [...other.keys()], depth),
      compareLists([...a.values()], [...other.values()], depth),
    )
  }
  if (ArrayBuffer.isView(a) || 'nodeType' in a) return DIFFERENT
  const keys = Reflect.ownKeys(a)
  return keys.length ? least(LIKELY, compareFields(a, b, keys, Reflect.ownKeys(b), depth)) : DIFFERENT
}

function compareElements(a: ReactElement, b: ReactElement, depth: number): Likeness {
  if (a.type !== b.type || a.key !== b.key) return DIFFERENT
  // React 18 keeps the ref beside the props.
  const ref = ownValue(a, 'ref')
  const refs = ref === UNREAD ? EQUAL : compare(ref, ownValue(b, 'ref'), depth + 1)
  return refs && least(refs, compare(a.props, b.props, depth + 1))
}

function compareFields(
  a: object,
  b: object,
  keys: PropertyKey[],
  otherKeys: PropertyKey[],
  depth: number,
): Likeness {
  if (keys.length !== otherKeys.length || (steps -= keys.length) < 0) return DIFFERENT
  let result: Likeness = EQUAL
  for (let index = 0; result && index < keys.length; index++) {
    const key = keys[index]!
    // The order of keys shows in a list that is drawn from them.
    if (key !== otherKeys[index]) result = Object.hasOwn(b, key) ? LIKELY : DIFFERENT
    result = least(result, compare(ownValue(a, key), ownValue(b, key), depth + 1))
  }
  return result
}

function compareLists(a: readonly unknown[], b: readonly unknown[], depth: number): Likeness {
  let result: Likeness = a.length === b.length ? EQUAL : DIFFERENT
  for (let index = 0; result && index < a.length; index++) {
    if (a[index] !== b[index]) result = least(result, compare(a[index], b[index], depth + 1))
  }
  return result
}
