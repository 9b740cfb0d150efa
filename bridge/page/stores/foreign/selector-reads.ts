import { isContainer, normalKey, type Keys } from '../../../../library/probe/data.ts'
import type { SelectorReads } from '../../../../library/probe/foreign.ts'
import { childrenOf } from '../../values/describe.ts'
import { isObject, isRecord } from '../../values/read.ts'
import { sameFields } from '../../values/likeness.ts'
import { UNKNOWN_READS, type Selector } from './hook-source.ts'
import { codeOf } from '../../react/names.ts'
import { quietly } from '../../agent/quietly.ts'

const MAX_RUNS = 8
const CALL = /[\w$\]).]\s*\(|`|\[native code]/

/** `(state) => state.rows[at].count`. A selector that calls nothing can reach no cache. */
function callsNothing(selector: Selector): boolean {
  const code = codeOf(selector)
  const body = code.search(/=>|\)\s*\{/)
  return body >= 0 && !CALL.test(code.slice(body + 1))
}

/**
 * Learns the paths that one store's selectors read, by running them on proxies. `selected` is what the hook holds.
 *
 * A selector may keep what it is given (reselect, `useShallow`), and a kept proxy would cost the app a render.
 * So it gets the real thing wherever it is likely to keep it: what it returns, what it iterates, and, if it is
 * memoised, everything below the top level.
 */
export function createSelectorReader(): (
  selector: Selector,
  state: unknown,
  selected?: unknown,
) => SelectorReads {
  let disturbed = false
  /** A commit and the list of subscriptions ask about the same selector, and many hooks may share one. */
  let known: { state: unknown; reads: WeakMap<Selector, SelectorReads> } | undefined

  function read(selector: Selector, state: unknown, selected: unknown): SelectorReads {
    const isSimple = callsNothing(selector)
    if (isSimple || !isObject(selected)) {
      const reads = learn(selector, state, selected, isSimple)
      if (reads) return reads
    }
    const value = selector(state)
    const isStable = isObject(value) && (value === selected || selector(state) === value)
    const reads = learn(selector, state, value, isSimple)
    // We pushed a value out of a cache. The render that follows would ask again, and so on for ever.
    disturbed = isStable && selector(state) !== value
    return reads ?? UNKNOWN_READS
  }

  return (selector, state, selected) => {
    if (disturbed) return UNKNOWN_READS
    if (!known || known.state !== state) known = { state, reads: new WeakMap() }
    const reads = known.reads.get(selector) ?? quietly(() => read(selector, state, selected)) ?? UNKNOWN_READS
    known.reads.set(selector, reads)
    return reads
  }
}

/** Gives nothing if the selector does not give `value` even on the real top level. */
function learn(
  selector: Selector,
  state: unknown,
  value: unknown,
  isSimple: boolean,
): SelectorReads | undefined {
  if (sameFields(value, state)) return { paths: [[]], exact: true }
  const real = new Set([value])
  if (isContainer(value)) for (const [, child] of childrenOf(value, Infinity)) real.add(child)

  function readDeeply(): SelectorReads | undefined {
    for (let run = 0, size = 0; run < MAX_RUNS && real.size > size; run++) {
      size = real.size
      const deep = watch(state, real, Infinity)
      // One that compares a proxy by identity may take another branch. One that begins to iterate something is
      // stopped, and that is then in `real`.
      if (quietly(() => sameFields(selector(deep.proxy), value)) && real.size === size)
        return { paths: deep.paths(), exact: true }
    }
  }

  const simple = isSimple ? readDeeply() : undefined
  if (simple) return simple
  const top = watch(state, real, 1)
  const result = selector(top.proxy)
  if (!isObject(value) && !Object.is(result, value)) return undefined
  const paths = top.paths()
  if (!top.hasDepth && sameFields(result, value)) return { paths, exact: true }
  if (isSimple) return { paths, exact: false }
  const { count } = top
  selector(top.proxy)
  // A memoised selector reads less when it is given the same argument again.
  const isMemoised = top.count < count * 2
  return (!isMemoised && readDeeply()) || { paths, exact: false }
}

/** A proxy that notes plain property reads. Any other use throws, before a cache can take the result. */
function watch(state: unknown, real: Set<unknown>, depth: number) {
  let count = 0
  /** Whether it has handed out something that a deeper proxy would have followed. */
  let hasDepth = false
  const visit = (value: unknown, path: Keys): { proxy: unknown; paths(): Keys[] } => {
    const isArray = Array.isArray(value)
    const children = new Map<PropertyKey, ReturnType<typeof visit>>()
    const paths = (): Keys[] =>
      children.size ? [...children.values()].flatMap((child) => child.paths()) : [path]
    const canFollow = (isArray || isRecord(value)) && !real.has(value)
    hasDepth ||= canFollow && path.length >= depth
    if (!canFollow || path.length >= depth) return { proxy: value, paths }
    const stop = (): never => {
      real.add(value)
      throw new Error()
    }
    // The target is a blank, because a proxy of a frozen object has to answer with the real children.
    const proxy = new Proxy(isArray ? [] : {}, {
      get(_, key) {
        const child = (value as Record<PropertyKey, unknown>)[key]
        if (isArray && key in []) stop()
        if (typeof key === 'symbol') return child
        count++
        if (!children.has(key)) children.set(key, visit(child, [...path, normalKey(key)]))
        return children.get(key)?.proxy
      },
      has: stop,
      ownKeys: stop,
      getOwnPropertyDescriptor: stop,
    })
    return { proxy, paths }
  }
  return {
    ...visit(state, []),
    get hasDepth() {
      return hasDepth
    },
    get count() {
      return count
    },
  }
}
