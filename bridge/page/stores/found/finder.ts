import type { Part, Probe, ProbeEvent, StorePart } from '../../../../library/probe/types.ts'
import { attempt } from '../options.ts'
import { appRoots, inPanel, onCommit } from '../../react/commits.ts'
import { descend, fits, PROVIDER, type Fiber } from '../../react/fiber.ts'
import { walkCommit } from '../../react/commit-changes.ts'
import { connectedAtomsOf } from '../../react/jotai-hooks.ts'
import { sightStores, type Sighting } from '../../react/store-sightings.ts'
import { followAtoms } from './atoms.ts'
import type { Finding, Found } from './found.ts'
import { followQueries } from './queries.ts'
import { followSnapshots } from './snapshot-store.ts'

/** Each render's hooks are offered to each store, and some apps make a store for each row. */
export const MOST_FOUND_STORES = 100

export interface FinderOptions {
  /** The stores that are listed already. Found ones among them are passed over. */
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
  found: Found | undefined
  /** Of a store that can be followed without its hooks. */
  readonly sighting: Sighting | undefined
}

const atomOf = (sighting: Sighting | undefined): unknown =>
  sighting?.library === 'jotai' && sighting.hook.jotai!.atom

function createProbe(): Finding['outlet'] & Probe {
  const parts = new Set<Part>()
  const listeners = new Set<(event: ProbeEvent) => void>()
  function report(event: ProbeEvent): void {
    for (const listener of listeners) attempt(() => listener(event))
  }
  return {
    version: 1,
    report,
    parts: () => [...parts],
    listen(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    register(part) {
      const { name } = part as StorePart
      const taken = [...parts].flatMap((other) =>
        other.kind === 'store' && other.name === name ? (other.namesake ?? 1) : [],
      )
      let namesake = 1
      while (taken.includes(namesake)) namesake++
      parts.add(Object.assign(part, { namesake: namesake > 1 ? namesake : undefined }))
      report({ type: 'created', part })
      return () => void (parts.delete(part) && report({ type: 'disposed', part }))
    },
  }
}

/** Finds the stores of zustand, Redux, TanStack Query and jotai through the components that use them. */
export function createFinder({ stores, hides = () => false }: FinderOptions): Finder {
  const outlet = createProbe()
  const sources = new Map<object, Source>()
  const followed = new Set<Found>()
  let uses = new WeakMap<object, Sighting>()
  const connected = new WeakSet<object>()
  let stopCommits: (() => void) | undefined

  const announced = (): StorePart[] => stores().filter((store) => store.claim && !store.found)
  const finding: Finding = {
    outlet,
    hides,
    isConnected: (atomOrStore) => connected.has(atomOrStore),
    isAnnounced: (connectedTo, subscribe) =>
      announced().some((store) =>
        store.claim!({ connectedTo, subscribe, before: undefined, value: undefined }),
      ),
  }

  function follow(sighting: Sighting): Found | undefined {
    if (followed.size >= MOST_FOUND_STORES) return
    const found = attempt(() =>
      sighting.library === 'jotai'
        ? followAtoms(sighting.source, finding)
        : sighting.library === 'tanstack-query'
          ? followQueries(sighting.source, finding)
          : followSnapshots(sighting.library, sighting.store, finding),
    )
    if (found) followed.add(found)
    return found
  }

  function letGo(source: Source): void {
    if (source.found && followed.delete(source.found)) attempt(source.found.dispose)
    source.found = undefined
  }

  function addUser(sighting: Sighting): void {
    let source = sources.get(sighting.source)
    if (!source) {
      source = { users: 0, found: follow(sighting), sighting: atomOf(sighting) ? undefined : sighting }
      sources.set(sighting.source, source)
    }
    source.users++
    source.found?.addUser?.(sighting)
  }

  function removeUser(sighting: Sighting): void {
    const source = sources.get(sighting.source)!
    source.found?.removeUser?.(sighting)
    if (--source.users) return
    letGo(source)
    sources.delete(sighting.source)
  }

  function setUse(user: object, sighting: Sighting | undefined): void {
    const before = uses.get(user)
    if (before === sighting) return
    if (before?.source !== sighting?.source || atomOf(before) !== atomOf(sighting)) {
      if (sighting) addUser(sighting)
      if (before) removeUser(before)
      if (sighting) uses.set(user, sighting)
      else uses.delete(user)
    }
    if (sighting) sources.get(sighting.source)!.found?.see?.(sighting)
  }

  function examine(fiber: Fiber, tell: typeof setUse): void {
    try {
      const twin = fiber.tag === PROVIDER && fiber.alternate
      sightStores(fiber, twin && uses.has(twin) ? (_, sighting) => tell(twin, sighting) : tell)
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

  function findConnectedAtoms(): void {
    if (announced().some(({ library }) => library === 'jotai'))
      scan((fiber) => attempt(() => connectedAtomsOf(fiber))?.forEach((each) => connected.add(each)))
  }

  return {
    probe: outlet,

    start() {
      if (stopCommits) return
      stopCommits = onCommit((root, finished) => {
        if (inPanel(root.containerInfo) || !fits(finished)) return
        walkCommit(finished, { present, removed })
        settle()
      })
      findConnectedAtoms()
      scan(present)
      settle()
    },

    hear(event) {
      if (!stopCommits || (event.type !== 'created' && event.type !== 'disposed')) return
      const { part } = event
      if (part.kind !== 'store' || part.library === undefined || part.found) return
      if (part.library === 'jotai') findConnectedAtoms()
      for (const source of sources.values()) {
        if (source.found?.isListedElsewhere?.()) letGo(source)
        else if (event.type === 'disposed') source.found ??= source.sighting && follow(source.sighting)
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
