import { codeOf } from '../react/names.ts'
import {
  entriesOf,
  GETTER,
  isPlain,
  isPromise,
  isReactElement,
  lengthOf,
  ownValue,
  sizeOf,
  unwrap,
  type ReactElement,
} from './read.ts'
import { isCollection, isContainer, kindOf } from '../../../library/probe/data.ts'

export const DIFFERENT = 0
/** Equal as far as can be seen: functions with the same code, or instances with the same public fields. */
export const LIKELY = 1
export const EQUAL = 2
export type Likeness = typeof DIFFERENT | typeof LIKELY | typeof EQUAL

export const least = (a: Likeness, b: Likeness): Likeness => (a < b ? a : b)

/** Past these a comparison gives up, and the values count as different. */
const MAX_STEPS = 5000
const MAX_DEPTH = 100

let steps = 0
let compared: Map<object, object> | undefined
/** The comparison has met a cycle, or gone too deep, so its answers hold for no other. */
let isGuess = false
let elements: Map<object, { other: object; result: Likeness }> | undefined

/** Nested `children` are a prop at each level of a tree. While `work` runs, each pair of elements is compared once. */
export function rememberingElements(work: () => void): void {
  elements = new Map()
  try {
    work()
  } finally {
    elements = undefined
  }
}

/** How alike two values are in content. It runs no getter, never throws, and does a bounded amount of work. */
export function likeness(a: unknown, b: unknown): Likeness {
  steps = MAX_STEPS
  isGuess = false
  try {
    return compare(a, b, 0)
  } catch {
    return DIFFERENT
  } finally {
    compared = undefined
  }
}

function compare(first: unknown, second: unknown, depth: number): Likeness {
  if (Object.is(first, second)) return first === GETTER ? LIKELY : EQUAL
  const known = elements?.get(first as object)
  if (known && known.other === second) return known.result
  const a = unwrap(first)
  const b = unwrap(second)
  if (Object.is(a, b)) return EQUAL
  if (typeof a === 'function' && typeof b === 'function') return codeOf(a) === codeOf(b) ? LIKELY : DIFFERENT
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return DIFFERENT
  isGuess ||= depth > MAX_DEPTH
  if (--steps < 0 || depth > MAX_DEPTH || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))
    return DIFFERENT
  // Only a cycle gets this deep often, so shallow data pays nothing for the check.
  if (depth > 4) {
    if ((compared ??= new Map()).get(a) === b) {
      isGuess = true
      return EQUAL
    }
    compared.set(a, b)
  }
  if (Array.isArray(a)) return compareLists(a, b as unknown[], depth)
  // What a promise or a thenable will give cannot be seen.
  if (isPromise(a) || 'then' in a) return DIFFERENT
  if (!isPlain(a)) return compareInstances(a, b, depth)
  if (isReactElement(a) && isReactElement(b)) return compareElements(a, b, depth)
  // React's development build puts warning getters on props, which are not enumerable.
  const result = compareFields(a, b, Object.keys(a), Object.keys(b), depth)
  // Listing symbols is slow, and most comparisons have ended by now.
  const symbolsOf = Object.getOwnPropertySymbols
  return result && least(result, compareFields(a, b, symbolsOf(a), symbolsOf(b), depth))
}

/** The content of a Date, a RegExp or a URL, read past the methods of a subclass. */
function contentOf(value: object): unknown {
  if (value instanceof Date) return Date.prototype.getTime.call(value)
  if (value instanceof URL) return Reflect.get(URL.prototype, 'href', value)
  if (!(value instanceof RegExp)) return
  // This throws for an imitation, whose getters the copy would run.
  Reflect.get(RegExp.prototype, 'source', value)
  return `${new RegExp(value)}`
}

/** The two have the same prototype. */
function compareInstances(a: object, b: object, depth: number): Likeness {
  const content = contentOf(a)
  if (content !== undefined) return Object.is(content, contentOf(b)) ? EQUAL : DIFFERENT
  if (a instanceof Map || a instanceof Set) {
    if (sizeOf(a) !== sizeOf(b) || (steps -= sizeOf(a)) < 0) return DIFFERENT
    return compareLists([...entriesOf(a)].flat(), [...entriesOf(b)].flat(), depth)
  }
  if (ArrayBuffer.isView(a) || 'nodeType' in a) return DIFFERENT
  // The engine writes an error's stack when it is first read, and runs the app's code for that.
  if (a instanceof Error) return DIFFERENT
  const keys = Reflect.ownKeys(a)
  return keys.length ? least(LIKELY, compareFields(a, b, keys, Reflect.ownKeys(b), depth)) : DIFFERENT
}

function compareElements(a: ReactElement, b: ReactElement, depth: number): Likeness {
  if (a.type !== b.type || a.key !== b.key) return DIFFERENT
  // React 18 keeps the ref beside the props.
  const ref = ownValue(a, 'ref')
  const refs = ref === GETTER ? EQUAL : compare(ref, ownValue(b, 'ref'), depth + 1)
  const result = refs && least(refs, compare(a.props, b.props, depth + 1))
  if (!isGuess && steps >= 0) elements?.set(a, { other: b, result })
  return result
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
  const length = lengthOf(a)
  let result: Likeness = length === lengthOf(b) ? EQUAL : DIFFERENT
  for (let index = 0; result && index < length; index++) {
    result = least(result, compare(ownValue(a, index), ownValue(b, index), depth + 1))
  }
  return result
}

/** Equal one level deep, and in the same order. A getter counts as equal to anything. */
export function sameFields(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true
  if (!isContainer(a) || kindOf(a) !== kindOf(b)) return false
  const other = b as object
  if (Array.isArray(a)) return sameElements(a, other as unknown[])
  if (isCollection(a))
    return sizeOf(a) === sizeOf(other) && sameElements([...entriesOf(a)].flat(), [...entriesOf(other)].flat())
  const keys = Object.keys(a)
  return sameElements(keys, Object.keys(other)) && keys.every((key) => isSameAt(a, other, key))
}

function isSameAt(a: object, b: object, key: PropertyKey): boolean {
  const [left, right] = [ownValue(a, key), ownValue(b, key)]
  return Object.is(left, right) || left === GETTER || right === GETTER
}

function sameElements(a: unknown[], b: unknown[]): boolean {
  let at = lengthOf(a)
  if (at !== lengthOf(b)) return false
  while (at-- && isSameAt(a, b, at));
  return at < 0
}
