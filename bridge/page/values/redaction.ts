import { parsePath, type Keys, type Patch } from '../../../library/probe/data.ts'
import { isDictionary, looksLikeField } from './data-keys.ts'
import { childAt, childrenOf, describe, type Child } from './describe.ts'
import { isObject } from './read.ts'
import { createSecrets, type Secrets } from './secrets.ts'
import { walk } from './walk.ts'
import type { StorePart } from '../../../library/probe/types.ts'

/** Where a value comes from, so that the `redact` rules about that place apply to it. */
export interface StatePath {
  /** The store, or its name. */
  store?: StorePart | string
  /** The value's path in that store; with no store, the name of a prop. */
  path?: Keys
  /** The value is an argument of this action. */
  action?: string
}

/**
 * Turns the `redact` rules, which name places, into facts about values: these strings, these objects, this key
 * of that object. The facts then hold wherever a value turns up, and however it is reached.
 */
export interface Redaction {
  readonly secrets: Secrets
  /** Rules are never taken back, because the log outlives them. */
  addRules(rules: readonly string[]): void
  hasRules(): boolean
  /** The rules whose place has not turned up so far. */
  unmatchedRules(): string[]
  /** Runs when one of those does. */
  onMatch(listener: () => void): void
  /** How many keys of the place's path lead to something hidden, or -1. */
  hiddenFrom(place: StatePath): number
  learn(value: unknown, place: StatePath): void
  /** The cheap part of `learn`, for a state whose patches have been learnt. */
  learnPaths(state: unknown, store: StatePath['store']): void
  learnPatch(patch: Patch, store: StatePath['store']): void
  /** Hides a value, and all that is in it, wherever it appears. */
  hide(value: unknown): void
  hidesValue(value: unknown): boolean
  /** Whether some hidden object has a field of this name. */
  hidesField(name: string): boolean
  hidesChild(parent: object, key: unknown): boolean
  hidesAt(value: unknown, path: Keys): boolean
}

interface PathRule {
  rule: string
  keys: Keys
}

const WIDEST = 1_000_000
const spell = (key: unknown): unknown => (typeof key === 'number' ? `${key}` : key)
const fits = (ruleKey: unknown, key: unknown): boolean => ruleKey === '*' || spell(ruleKey) === spell(key)
const nameOf = (store: StatePath['store']): string | undefined => (isObject(store) ? store.name : store)

export function createRedaction(): Redaction {
  const secrets = createSecrets()
  const rules = new Set<unknown>()
  const names = new Set<unknown>()
  const unmatched = new Set<unknown>()
  let onMatch = (): void => {}
  const pathsByStore = new Map<string, PathRule[]>()
  const hiddenObjects = new WeakSet<object>()
  const hiddenKeys = new WeakMap<object, Set<unknown>>()
  const hiddenFields = new Set<string>()
  let scanned = new WeakSet<object>()

  function noteMatch(rule: unknown): true {
    if (unmatched.delete(rule)) onMatch()
    return true
  }
  const hasRule = (rule: string): boolean => rules.has(rule) && noteMatch(rule)
  const isNamed = (key: unknown): boolean => names.has(spell(key)) && noteMatch(spell(key))

  /** A store's name may have dots in it, so a rule is split only once the name is known. */
  function pathsOf(store: StatePath['store']): PathRule[] {
    const name = nameOf(store)
    if (name === undefined) return []
    let paths = pathsByStore.get(name)
    if (!paths) {
      paths = ([...rules] as string[])
        .filter((rule) => rule.startsWith(name) && /^[.[].*(?<!\(\))$/.test(rule.slice(name.length)))
        .map((rule) => ({ rule, keys: parsePath(`store${rule.slice(name.length)}`).slice(1) }))
      if (paths.length) pathsByStore.set(name, paths)
    }
    return paths
  }

  function hiddenFrom({ store, path = [], action }: StatePath): number {
    if (!rules.size) return -1
    if (action !== undefined && [`${nameOf(store)}.${action}()`, `${action}()`].filter(hasRule).length)
      return 0
    const paths = pathsOf(store)
    for (let depth = 1; depth <= path.length; depth++) {
      const ends = ({ rule, keys }: PathRule): boolean =>
        keys.length === depth && keys.every((key, at) => fits(key, path[at])) && noteMatch(rule)
      if (isNamed(path[depth - 1]) || paths.some(ends)) return depth
    }
    return -1
  }

  function learnKey(key: unknown, isData = false): void {
    if (!isData && looksLikeField(key)) hiddenFields.add(key)
    // The app has written a rule's own word in the open.
    else if (!names.has(key)) secrets.addKey(key)
  }

  function hideChildren(children: readonly Child[], parent: object): void {
    const { type } = describe(parent)
    const isList = type === 'array' || type === 'set'
    const isData = !isList && isDictionary(type, children)
    for (const [key, child] of children) {
      if (!isList) learnKey(key, isData)
      secrets.add(child)
    }
  }

  function hide(value: unknown): void {
    secrets.add(value)
    walk(value, hiddenObjects, hideChildren)
  }

  function hideNamed(children: readonly Child[]): void {
    for (const [key, child] of children) if (isNamed(key)) hide(child)
  }

  function hideKey(parent: object, key: unknown): void {
    hiddenKeys.set(parent, (hiddenKeys.get(parent) ?? new Set()).add(spell(key)))
  }

  function follow(value: unknown, [first, ...rest]: Keys, rule: string): void {
    for (const [key, child] of first === '*' ? childrenOf(value, WIDEST) : childAt(value, first)) {
      if (rest.length) follow(child, rest, rule)
      else {
        noteMatch(rule)
        hideKey(value as object, key)
        hide(child)
      }
    }
  }

  function followRules(value: unknown, { store, path }: StatePath): void {
    if (!path) return
    for (const { rule, keys } of pathsOf(store)) {
      if (path.every((key, at) => fits(keys[at], key))) follow(value, keys.slice(path.length), rule)
    }
  }

  function learn(value: unknown, place: StatePath): void {
    if (!rules.size) return
    if (hiddenFrom(place) >= 0) return hide(value)
    followRules(value, place)
    // An argument may be an object that the app fills in anew for each call.
    const seen = place.action === undefined ? scanned : new WeakSet<object>()
    if (names.size) walk(value, seen, hideNamed)
  }

  const hidesValue = (value: unknown): boolean =>
    isObject(value) ? hiddenObjects.has(value) : secrets.has(value)
  const hidesChild = (parent: object, key: unknown): boolean =>
    isNamed(key) || !!hiddenKeys.get(parent)?.has(spell(key))

  return {
    secrets,
    addRules(added) {
      for (const rule of added) {
        if (!rules.has(rule)) unmatched.add(rule)
        rules.add(rule)
        // A key may have a dot in its name too.
        names.add(rule)
      }
      pathsByStore.clear()
      scanned = new WeakSet()
    },
    hasRules: () => rules.size > 0,
    unmatchedRules: () => [...unmatched] as string[],
    onMatch: (listener) => void (onMatch = listener),
    hiddenFrom,
    learn,
    learnPaths: (state, store) => followRules(state, { store, path: [] }),
    learnPatch(patch, store) {
      if (!rules.size) return
      const { path } = patch
      const depth = hiddenFrom({ store, path })
      // A number here may be a mere position.
      if (depth >= 0) for (const key of path.slice(depth)) if (typeof key === 'string') learnKey(key)
      if (patch.op !== 'splice') {
        learn(patch.previous, { store, path })
        if (patch.op === 'set') learn(patch.value, { store, path })
        return
      }
      for (const elements of [patch.removed, patch.added]) {
        elements.forEach((element, at) => {
          const place = { store, path: [...path, patch.index + at] }
          if (hiddenFrom(place) >= 0) hideKey(elements, at)
          learn(element, place)
        })
      }
    },
    hide,
    hidesValue,
    hidesField: (name) => hiddenFields.has(name),
    hidesChild,
    hidesAt: (value, path) =>
      path.some((key) => {
        const parent = value
        value = childAt(parent, key)[0]?.[1]
        return hidesValue(parent) || hidesChild(parent as object, key)
      }) || hidesValue(value),
  }
}
