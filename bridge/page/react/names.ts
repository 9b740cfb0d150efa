import {
  CONSUMER,
  contextOf,
  descend,
  FORWARD_REF,
  isComponent,
  isElement,
  MEMO,
  MEMO_WRAPPER,
  type Fiber,
} from './fiber.ts'
import { fieldOf } from '../values/read.ts'

/** What is known of a component, whichever instance of it. */
export interface ComponentName {
  /** Stays the same when the same code is defined again, by a hot reload or inside another component. */
  readonly id: string
  readonly label: string
  readonly minified: boolean
  /** By React Compiler. */
  readonly compiled?: boolean
}

interface Named {
  displayName?: unknown
  name?: unknown
  render?: Named
}

const known = new WeakMap<object, ComponentName>()
/** Nameless components that have drawn no element yet, and so may get a better label later. */
const provisional = new WeakMap<object, ComponentName>()
/** What Fast Refresh calls a component that has no name. */
const REFRESH_NAME = /^_c\d*$/
/** `App`, `Row`, `Nav`: a minifier seldom makes one. */
const SHORT_WORD = /^(App|[A-Z][aeiou][a-z])$/
/** Spacing that people and compilers write and minifiers drop. */
const SPACING = /\) \{| => |\n\s/

/** The cache of a compiled component. React 18 has no mark for it on the fiber. */
const MEMO_CACHE = /^[^]{0,200}?([\w$]+) ?= ?[\w$.(), ]+\(\d+\)[^]*\1\[0\] ?=[^=]/

/** The function or class that the app wrote. */
export function sourceOf(fiber: Fiber): unknown {
  if (fiber.tag === CONSUMER) return (fiber.memoizedProps as { children: unknown }).children
  return fiber.tag === FORWARD_REF ? (fiber.type as Named).render : fiber.type
}

export const codeOf = (value: unknown): string =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : ''

/** The name of the function that the app wrote, or `''`. */
export function functionNameOf(fiber: Fiber): string {
  const source = sourceOf(fiber)
  // Before mobx-react-lite 4, the wrapper of an `observer` has that name only as its `displayName`.
  const own = fieldOf(source, 'name')
  const name = own === 'observerComponent' ? fieldOf(source, 'displayName') : own
  return isName(name) ? name : ''
}

export function nameOf(fiber: Fiber): ComponentName {
  const cached = known.get(fiber.type as object)
  if (cached) return cached
  if (fiber.tag === CONSUMER) {
    const label = `${contextOf(fiber).displayName ?? 'Context'}.Consumer`
    return { id: label, label, minified: false }
  }
  const earlier = provisional.get(fiber.type as object)
  if (earlier && !firstElement(fiber)) return earlier
  const source = sourceOf(fiber) as Named
  const wrapper =
    fiber.return?.tag === MEMO_WRAPPER ? fiber.return.type : fiber.tag === MEMO && fiber.elementType
  const given = ([wrapper, fiber.type, source] as Named[]).map((type) => type?.displayName).find(isName)
  const own = given ?? functionNameOf(fiber).replace(REFRESH_NAME, '')
  const code = codeOf(source)
  const minified = !given && own.length <= 3 && !SHORT_WORD.test(own) && !SPACING.test(code.slice(0, 200))
  const element = own && !minified ? '' : firstElement(fiber)
  const label = `${own} ${element}`.trim() || 'Anonymous'
  const compiled = !!(fiber.updateQueue as { memoCache?: unknown } | null)?.memoCache || MEMO_CACHE.test(code)
  const name = { id: `${label}:${code}`, label, minified, compiled }
  const names = element || (own && !minified) ? known : provisional
  names.set(fiber.type as object, name)
  return name
}

const isName = (name: unknown): name is string => typeof name === 'string' && name !== ''

/** The first element that a component draws, as `<li.row>`. */
function firstElement(component: Fiber): string {
  let label = ''
  descend(component, (fiber) => {
    if (!label && isElement(fiber)) {
      const { className } = fiber.memoizedProps as { className?: unknown }
      const first = isName(className) ? className.trim().split(/\s/, 1)[0] : ''
      label = `<${fiber.type as string}${first ? `.${first}` : ''}>`
    }
    return !label
  })
  return label
}

/** The component that a fiber lies in. */
export function componentAbove(fiber: Fiber): Fiber | null {
  let above = fiber.return
  while (above && !isComponent(above)) above = above.return
  return above
}

/** A memo's key is on its wrapper when the two are separate fibers. */
export const keyOf = (fiber: Fiber): string | null =>
  fiber.return?.tag === MEMO_WRAPPER ? fiber.return.key : fiber.key

export function isMemoised(fiber: Fiber): boolean {
  const instance = fiber.stateNode as { isPureReactComponent?: true; shouldComponentUpdate?: unknown } | null
  return (
    fiber.tag === MEMO ||
    fiber.return?.tag === MEMO_WRAPPER ||
    Boolean(instance?.isPureReactComponent ?? instance?.shouldComponentUpdate)
  )
}
