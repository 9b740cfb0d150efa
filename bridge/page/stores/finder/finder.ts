import type { Probe, ProbeEvent, StorePart } from '../../../../library/probe/types.ts'
import { quietly } from '../../agent/quietly.ts'
import { appRoots, inPanel, onCommit } from '../../react/commits.ts'
import { descend, firstHook, fits, PROVIDER, type Fiber, type Hook } from '../../react/fiber.ts'
import { walkCommit } from '../../react/commit-changes.ts'
import type { FinderContext, FoundStore, StoreUse } from './types.ts'
import { findableLibraries } from '../libraries/findable.ts'
import { isStoreHook } from '../../react/hooks.ts'
import { fieldOf } from '../../values/read.ts'
import { createProbe } from '../foreign/own-probe.ts'

/** Each render's hooks are offered to each store, and some apps make a store for each row. */
export const MOST_FOUND_STORES = 100

export interface FinderOptions {
  /** The stores that are listed already. FoundStore ones among them are passed over. */
  stores(): StorePart[]
  /** Whether `redact` hides each key of this name. */
  hides?(name: string): boolean
}

export interface Finder {
  /** Lists the found stores, and tells of their changes. */
  readonly probe: Probe
  /** Looks through the page, and from then on through each commit. */
  start(): void
  /** Has to be given the `created` and `disposed` events of the other stores, so that none is listed twice. */
  hear(event: ProbeEvent): void
  /** Lets go of every store. It can be started again. */
  stop(): void
}

interface Source {
  users: number
  /** Missing while it is listed elsewhere, or there is no room. */
  found: FoundStore | undefined
  /** Of a store that can be followed without its hooks. */
  readonly use: StoreUse | undefined
}

/**
 * Tells of each place in a fiber that can use a store, and of the store that it uses. `user` lasts as long as a hook; of
 * a provider it is either of its two fibers.
 */
function tellUses(fiber: Fiber, tell: (user: object, use: StoreUse | undefined) => void): void {
  if (fiber.tag === PROVIDER) return tell(fiber, providedStore(fiber))
  for (let hook = firstHook(fiber), before: Hook | undefined; hook; before = hook, hook = hook.next) {
    if (!hook.queue) continue
    let use: StoreUse | undefined
    for (const library of findableLibraries) use ??= library.inHook?.(hook, before)
    if (use || isStoreHook(hook)) tell(hook.queue, use)
  }
}

export function providedStore({ memoizedProps }: Fiber): StoreUse | undefined {
  let use: StoreUse | undefined
  for (const library of findableLibraries) use ??= library.inProvider?.(fieldOf(memoizedProps, 'value'))
  return use
}

/** Finds other libraries' stores through the components that use them. */
export function createFinder({ stores, hides = () => false }: FinderOptions): Finder {
  const registry = createProbe()
  const sources = new Map<object, Source>()
  const followed = new Set<FoundStore>()
  let uses = new WeakMap<object, StoreUse>()
  const connected = new WeakSet<object>()
  let stopCommits: (() => void) | undefined

  const announced = (): StorePart[] => stores().filter((store) => store.claim && !store.found)
  const context: FinderContext = {
    registry,
    hides,
    isConnected: (atomOrStore) => connected.has(atomOrStore),
    isAnnounced: (connectedTo, subscribe) =>
      announced().some((store) =>
        store.claim!({ connectedTo, subscribe, before: undefined, value: undefined }),
      ),
  }

  function follow(use: StoreUse): FoundStore | undefined {
    if (followed.size >= MOST_FOUND_STORES) return
    const found = quietly(() => use.follow(context))
    if (found) followed.add(found)
    return found
  }

  function letGo(source: Source): void {
    if (source.found && followed.delete(source.found)) quietly(source.found.dispose)
    source.found = undefined
  }

  function addUser(use: StoreUse): void {
    let source = sources.get(use.store)
    if (!source) {
      source = { users: 0, found: follow(use), use: use.part ? undefined : use }
      sources.set(use.store, source)
    }
    source.users++
    source.found?.addUser?.(use)
  }

  function removeUser(use: StoreUse): void {
    const source = sources.get(use.store)!
    source.found?.removeUser?.(use)
    if (--source.users) return
    letGo(source)
    sources.delete(use.store)
  }

  function setUse(user: object, use: StoreUse | undefined): void {
    const before = uses.get(user)
    if (before === use) return
    if (before?.store !== use?.store || before?.part !== use?.part) {
      if (use) addUser(use)
      if (before) removeUser(before)
      if (use) uses.set(user, use)
      else uses.delete(user)
    }
    if (use) sources.get(use.store)!.found?.see?.(use)
  }

  function examine(fiber: Fiber, tell: typeof setUse): void {
    try {
      const twin = fiber.tag === PROVIDER && fiber.alternate
      tellUses(fiber, twin && uses.has(twin) ? (_, use) => tell(twin, use) : tell)
    } catch {
      // A revoked Proxy in a context or a dependency list is no store.
    }
  }
  const endUse = (user: object): void => setUse(user, undefined)
  const present = (fiber: Fiber): void => examine(fiber, setUse)
  const removed = (fiber: Fiber): void => examine(fiber, endUse)
  const settle = (): void => followed.forEach((found) => found.settle?.())

  function scan(visit: (fiber: Fiber) => void): void {
    for (const { current } of appRoots()) if (fits(current)) descend(current, visit)
  }

  function findConnected(only?: string): void {
    for (const { name, connectedBy } of findableLibraries) {
      if (!connectedBy || (only ?? name) !== name || !announced().some(({ library }) => library === name))
        continue
      scan((fiber) => quietly(() => connectedBy(fiber))?.forEach((each) => connected.add(each)))
    }
  }

  return {
    probe: registry,

    start() {
      if (stopCommits) return
      stopCommits = onCommit((root, finished) => {
        if (inPanel(root.containerInfo) || !fits(finished)) return
        walkCommit(finished, { present, removed })
        settle()
      })
      findConnected()
      scan(present)
      settle()
    },

    hear(event) {
      if (!stopCommits || (event.type !== 'created' && event.type !== 'disposed')) return
      const { part } = event
      if (part.kind !== 'store' || part.library === undefined || part.found) return
      findConnected(part.library)
      for (const source of sources.values()) {
        if (source.found?.isListedElsewhere?.()) letGo(source)
        else if (event.type === 'disposed') source.found ??= source.use && follow(source.use)
      }
      settle()
    },

    stop() {
      stopCommits?.()
      stopCommits = undefined
      sources.forEach(letGo)
      sources.clear()
      uses = new WeakMap()
    },
  }
}
