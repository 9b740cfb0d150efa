import { isContainer, normalKey, type Keys } from '../../../../library/probe/data.ts'
import type { SelectorReads } from '../../../../library/probe/foreign.ts'
import { childrenOf } from '../../values/describe.ts'
import { isRecord } from '../../values/read.ts'
import { sameFields } from '../../values/likeness.ts'
import { UNKNOWN_READS, type Selector } from './hook-source.ts'

const MAX_RUNS = 8

/**
 * Learns the paths that one store's selectors read, by running them on proxies.
 *
 * A selector may keep what it is given (reselect, `useShallow`), and a kept proxy would cost the app a render.
 * So it gets the real thing wherever it is likely to keep it: what it returns, what it iterates, and, if it is
 * memoised, everything below the top level.
 */
export function createSelectorReader(): (selector: Selector, state: unknown) => SelectorReads {
  let disturbed = false
  return (selector, state) => {
    if (disturbed) return UNKNOWN_READS
    try {
      const value = selector(state)
      if (sameFields(value, state)) return { paths: [[]], exact: true }
      const stable = Object.is(selector(state), value)
      const reads = learn(selector, state, value)
      // We pushed a value out of a cache. The render that follows would ask again, and so on for ever.
      disturbed = stable && !Object.is(selector(state), value)
      return reads
    } catch {
      return UNKNOWN_READS
    }
  }
}

function learn(selector: Selector, state: unknown, value: unknown): SelectorReads {
  const real = new Set([
    value,
    ...(isContainer(value) ? childrenOf(value, Infinity).map(([, child]) => child) : []),
  ])
  const top = watch(state, real, 1)
  selector(top.proxy)
  const reads = top.count
  selector(top.proxy)
  // A memoised selector reads less when it is given the same argument again.
  const memoised = top.count < reads * 2

  for (let run = 0; run < MAX_RUNS && !memoised; run++) {
    const { size } = real
    try {
      const deep = watch(state, real, Infinity)
      // A selector that compares a proxy by identity may take another branch.
      if (sameFields(selector(deep.proxy), value) && real.size === size)
        return { paths: deep.paths(), exact: true }
    } catch {
      // It began to iterate something, which is now in `real`.
    }
    if (real.size === size) break
  }
  return { paths: top.paths(), exact: false }
}

/** A proxy that notes plain property reads. Any other use throws, before a cache can take the result. */
function watch(state: unknown, real: Set<unknown>, depth: number) {
  let count = 0
  const visit = (value: unknown, path: Keys): { proxy: unknown; paths(): Keys[] } => {
    const isArray = Array.isArray(value)
    const children = new Map<PropertyKey, ReturnType<typeof visit>>()
    const paths = (): Keys[] =>
      children.size ? [...children.values()].flatMap((child) => child.paths()) : [path]
    if (!(isArray || isRecord(value)) || path.length >= depth || real.has(value))
      return { proxy: value, paths }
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
    get count() {
      return count
    },
  }
}
