import { childOf, keysOf } from '../data/container.ts'
import { deepFreeze, wasInState } from '../data/freeze.ts'
import { formatPath, type Keys } from '../data/path.ts'
import type { DraftTree } from '../drafts/draft-tree.ts'
import type { Draft } from '../drafts/draft.ts'
import { holdersIn, isInState, pathTo, type Holders, type Place } from '../drafts/places.ts'

// Development checks a store's definition, and says where state cannot behave as plain JavaScript does.

const given = /* @__PURE__ */ new Set<string>()

export function warnOnce(message: string): void {
  if (!given.has(message)) console.warn(`storelens: ${message}`)
  given.add(message)
}

export function checkMembers(storeName: string, state: object, members: [string, unknown][]): void {
  const names = new Set(Object.keys(state))
  for (const [name, member] of members) {
    const fault = names.has(name)
      ? 'is defined twice among its state, computed values and actions'
      : typeof member !== 'function' && 'is not a function'
    if (fault) throw new TypeError(`storelens: ${storeName}.${name} ${fault}.`)
    names.add(name)
  }
}

const missedEditError = (writer: string): Error =>
  new Error(
    `storelens: ${writer} put an object in the state, used it there, and also changed it through its own variable. ` +
      'Once it is assigned, change it only through the state: `this.list = list; this.list.push(item)`.',
  )

/** At the end of a synchronous action, while its writes can still be taken back. */
export function throwIfEditMissed(writer: string, { newObjects }: DraftTree): void {
  newObjects?.checkAll(true)
  if (!newObjects?.missedEdit) return
  newObjects.missedEdit = false
  throw missedEditError(writer)
}

/** At each commit. Logs and returns the error of a write that it is too late to take back. */
export function checkChange(writer: string, tree: DraftTree): Error | undefined {
  warnOfMutations()
  warnOfSplit(writer, tree)
  const error = tree.newObjects?.missedEdit ? missedEditError(writer) : undefined
  if (error) console.error(error)
  return error
}

/** Freezes what is new in a state, and warns of each getter in it. */
export function freezeState(storeName: string, state: object): void {
  deepFreeze(state, (path) =>
    warnOnce(
      `${storeName} has a getter at "${spell(path)}". State is plain data: a getter is not tracked, and the next ` +
        'write beside it fixes its value. Move it to `computed`.',
    ),
  )
}

/** All the rows of a list share one warning. */
const spell = (path: Keys): string => formatPath(path).replace(/\[\d+\]/g, '[…]')

/** The built-in objects that the app was handed in this task, with their content at the time. */
const handedOut = /* @__PURE__ */ new Map<unknown, () => void>()

function contentOf(value: unknown): string | undefined {
  try {
    if (value instanceof Date) return `${+value}`
    if (value instanceof URL || value instanceof URLSearchParams) return `${value}`
    if (ArrayBuffer.isView(value) && value.byteLength <= 1024)
      return `${new Uint8Array(value.buffer, value.byteOffset, value.byteLength)}`
  } catch {
    // A revoked proxy, or a detached buffer.
  }
}

/** A Date has no proxy, so a change to it shows only by comparing it later. */
export function watchForMutation(storeName: string, value: unknown, holder: Draft, key: unknown): void {
  // One that was assigned in this change is in no snapshot yet.
  const content = wasInState(value as object) && !handedOut.has(value) ? contentOf(value) : undefined
  if (content === undefined) return
  if (!handedOut.size) queueMicrotask(warnOfMutations)
  const path = [...pathTo(holder).path, key]
  const type = (value as object).constructor.name
  handedOut.set(value, () => {
    if (contentOf(value) === content) return
    warnOnce(
      `the ${type} at "${spell(path)}" in ${storeName} was changed in place, which no subscriber hears of and ` +
        `which alters earlier states too. Assign a new ${type} instead.`,
    )
  })
}

function warnOfMutations(): void {
  handedOut.forEach((check) => check())
  handedOut.clear()
}

/** The data that a change has left in a second place. */
const inTwoPlaces = /* @__PURE__ */ new WeakSet<object>()

export function noteShared(places: readonly Place[]): void {
  for (const [child, holder] of places) if (child.isHome && isInState(holder)) inTwoPlaces.add(child.value)
}

/** Warns where a write reached only one of the places that an object has. */
function warnOfSplit(writer: string, tree: DraftTree): void {
  let holders: Holders | undefined
  for (const { base, value, isNew } of tree.touched) {
    // What is assigned already frozen came from a state: from props, or from `getState()`.
    if (isNew && wasInState(base)) inTwoPlaces.add(base)
    if (value === base || !inTwoPlaces.has(base)) continue
    holders ??= holdersIn(tree.root.value)
    const path: unknown[] = []
    for (let at = base, holder; (holder = holders.get(at)); at = holder)
      path.unshift(keysOf(holder).find((key) => key === at || childOf(holder!, key) === at))
    if (!path.length) continue
    return warnOnce(
      `${writer} changed an object that is also at "${spell(path)}", and that place keeps the old value. Two places ` +
        'share an object only within the change that put it in both. Keep it in one place and its id in the other, ' +
        'or, if a copy is meant, assign `structuredClone(current(object))`.',
    )
  }
}
